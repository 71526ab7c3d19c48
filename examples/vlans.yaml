# Give each switch the VLANs in its row of the inventory, and put its printer
# port in the VLAN that the row names, if it names one.
#
#   tscript run vlans.yaml -i hosts.csv --mock cisco_ios --diff
name: VLANs from the spreadsheet
platform: cisco_ios
vars:
  names: {"10": users, "20": voice, "30": guests, "40": printers}
  printer_port: GigabitEthernet0/4
  wanted: "{{ split(host.vlans) }}"
steps:
  - name: The row makes sense
    assert: not defined(host.access_vlan) or contains(wanted, host.access_vlan)
    message: access_vlan {{ host.access_vlan }} is not among the VLANs {{ host.vlans }}
  - config: |
      vlan {{ item }}
       name {{ names[item] or "vlan" .. item }}
    loop: wanted
  - config: |
      interface {{ printer_port }}
       switchport access vlan {{ host.access_vlan }}
       switchport mode access
    when: defined(host.access_vlan)
  - save: if_changed
