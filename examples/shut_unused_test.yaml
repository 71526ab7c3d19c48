run: [shut_unused.yaml, shut_unused.lua]
device: cisco_ios
vars: {keep: "Gi0/1,Gi0/6"}
tests:
  - name: shuts the idle ports, but not those to keep
    expect:
      status: changed
      changes: ["+ shutdown", "+ shutdown"]
      saved_config:
        contains: |
          interface GigabitEthernet0/4
           shutdown
          interface GigabitEthernet0/7
           shutdown
      idempotent: true

  - name: only looks under --check
    check: true
    expect: {status: changed, changes: ""}
