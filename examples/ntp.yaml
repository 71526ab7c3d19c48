# Point every switch at the new NTP server, and record where it stands.
#
#   tscript run ntp.yaml -i hosts.csv --mock cisco_ios --diff
name: Move to the new NTP server
platform: cisco_ios
vars:
  ntp: 192.0.2.10
steps:
  - config:
      - ntp server {{ ntp }}
      - snmp-server location {{ host.site }}
  - command: show ntp associations
    register: peers
  - assert: contains(peers, ntp)
    message: the switch does not list {{ ntp }}
    when: not check_mode
  - save: if_changed
