# An X440 switch with EXOS 30. It has no modes, and its prompt counts commands.
hostname: exos1
users: {admin: admin}
lines: 8

config: |
  #
  # Module devmgr configuration.
  #
  configure snmp sysName "exos1"
  #
  # Module vlan configuration.
  #
  create vlan "users"
  configure vlan users tag 10
  configure ports 1 display-string uplink
  configure vlan Default ipaddress 192.0.2.1 255.255.255.0

follows:
  hostname: configure snmp sysName = "{{ hostname }}"

login:
  banner: "\ntelnet session telnet0 on /dev/ptyb0\n\n"
  password: "password: "
  failure: "\nLogin incorrect\n"
  after: "\nExtremeXOS\nCopyright (C) 1996-2020 Extreme Networks. All rights reserved.\n\n"

terminal:
  help_key: unquoted
  pager: "\e[7mPress <SPACE> to continue or <Q> to quit:\e[m"
  pager_erase: "\e[60D\e[K"
  log_line: '{{ now | time "01/02/2006 15:04:05.00" }} <Info:vlan.msgs.portLinkStateDown> Port 2 link down'

cli:
  abbreviations: true
  comments: ["#"]
  filtered: [show]
  filters:
    include <pattern...>: include
    exclude <pattern...>: exclude
    begin <pattern...>: begin

errors:
  invalid: "{{ caret }}\n%% Invalid input detected at '^' marker."
  incomplete: "%% Incomplete command"
  ambiguous: "{{ caret }}\n%% Ambiguous command"

modes:
  main:
    prompt: '{{ unsaved | if "* " "" }}{{ hostname }}.{{ count }} # '
    commands:
      show version: |
        Switch      : 800618-00-11 1700N-00000 Rev 11.0 BootROM: 1.0.1.8    IMG: 30.7.1.1

        Image   : ExtremeXOS version 30.7.1.1 by release-manager
      show configuration: [show_running]
      disable cli prompting: {remember: {quiet: "yes"}}
    settings:
      - configure snmp (sysLocation|sysContact) = <text...>
      - configure vlan <name> (tag|ipaddress|description) = <rest...>
      - configure vlan <name> add ports <rest...>
      - configure ports <ports> (display-string|description-string) = <text>
      - configure (ntp|sntp-client|syslog|iproute|dns-client|timezone) <rest...>
      - enable (ntp|sntp-client|lldp|syslog) [<rest...>]
      - disable ports <ports>
    patterns:
      configure snmp sysName <name>: {store: 'configure snmp sysName = "{{ name | unquote }}"'}
      create vlan <name>: {store: 'create vlan "{{ name | unquote }}"'}
      delete vlan <name>: [{remove: 'create vlan "{{ name | unquote }}"'}, {remove: "configure vlan {{ name | unquote }}"}]
      enable ports <ports>: {remove: "disable ports {{ ports }}"}
      disable (clipaging|cli paging) [session]: {page_length: "0"}
      enable (clipaging|cli paging) [session]: {page_length: "24"}
      save [configuration] [primary]:
        - if:
            var: quiet
            else:
              ask:
                prompt: "The configuration file primary.cfg already exists.\nDo you want to save configuration to primary.cfg and overwrite it? (y/N) "
                answers: {y|yes: [], "*": [{print: Save configuration cancelled.}, stop]}
        - save
        - print: "Saving configuration on master ... done!\nConfiguration saved to primary.cfg successfully."
      (exit|logout|quit):
        - if: {var: quiet, then: [logout]}
        - if:
            var: unsaved
            then:
              ask:
                prompt: "Do you wish to save your configuration changes to primary.cfg? (y/N) "
                answers: {y|yes: [save], "*": []}
        - logout
