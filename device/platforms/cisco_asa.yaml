extends: _industry
description: Cisco ASA
setup: [terminal pager 0]
keys:
  quote: "\x16"
errors: ['^\s*ERROR: ']
config:
  volatile: ['^(: (Saved|Written by)|Cryptochecksum:)']
  blocks:   # a banner is one command a line
    - {start: '^(certificate (ca )?[0-9A-Fa-f]+|crypto ca authenticate \S+)$', end: '^\s*quit\s*$'}
save:
  command: write memory
  done: '\[OK\]'
detect:
  command: show version
  match: 'Cisco Adaptive Security Appliance'
