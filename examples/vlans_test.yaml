run: [vlans.yaml, vlans.lua]
inventory: hosts.csv
tests:
  - name: adds the VLANs of the row and moves the port
    host: edge3
    expect:
      status: changed
      saved_config:
        contains: |
          vlan 40
           name printers
          interface GigabitEthernet0/4
           switchport access vlan 40
        lacks: vlan 30
      idempotent: true

  - name: only looks under --check
    host: edge1
    check: true
    expect: {status: changed, changes: ""}

  - name: leaves a switch alone that has its VLANs
    host: edge4
    expect: {status: ok, changes: "", never_received: write}

  - name: refuses a row whose port is in no VLAN
    host: {name: edge1, access_vlan: 99}
    expect:
      error: {kind: assert, message: {contains: access_vlan 99 is not among the VLANs}}
      changes: ""
