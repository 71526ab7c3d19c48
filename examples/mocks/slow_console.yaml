# A switch on a 9600 baud console a continent away, logging as you type.
#   tscript mock examples/mocks/slow_console.yaml
version: 1
extends: cisco_ios
lines: 1
busy: Port already in use
faults:
  seed: 1
  latency: 150ms
  baud: 9600
  log_noise: 0.2
  stuck_pager: true
