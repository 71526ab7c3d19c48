run: [ntp.yaml, ntp.lua]
inventory: hosts.csv
host: edge3
tests:
  - name: adds the server and the site, and saves
    expect:
      status: changed
      changes: |
        +ntp server 192.0.2.10
        +snmp-server location York
      saved_config: {contains: ntp server 192.0.2.10}
      outputs:
        show ntp associations: {contains: 192.0.2.10}
      idempotent: true

  - name: only looks under --check
    check: true
    vars: {ntp: 192.0.2.99}
    expect:
      status: changed
      changes: ""
      never_received: [configure, write]

  - name: saves nothing if the switch does not list the server
    device:
      extends: cisco_ios
      commands: {show ntp associations: ""}
    expect:
      error: {kind: assert, message: {contains: the switch does not list 192.0.2.10}}
      saved_config: {lacks: ntp server}
