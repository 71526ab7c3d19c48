# A built-in switch with a name, logins, configuration and commands of its own.
#   tscript mock examples/mocks/edge_switch.yaml
version: 1
extends: cisco_ios
hostname: edge1
users: {admin: admin, ops: example}
enable_password: enable

# With an archive, "configure terminal revert timer" works.
add_config: |
  archive
   path flash:archive
  interface GigabitEthernet0/8
   description printer

commands:
  show env temperature: SYSTEM TEMPERATURE is OK
  # The first two times the neighbour is not up yet.
  show ip ospf neighbor:
    in_turn:
      - ""
      - "192.0.2.2   1   INIT/DROTHER   00:00:39   192.0.2.2   Vlan1"
      - "192.0.2.2   1   FULL/DR        00:00:35   192.0.2.2   Vlan1"
