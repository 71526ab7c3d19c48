# A DES-3200 switch. Every prompt ends in "#", and paging is part of the configuration.
hostname: DES-3200-10
users: {admin: admin, guest: guest}
enable_password: enable
lines: 8

config: |
  # BASIC
  config command_prompt DES-3200-10
  enable telnet 23
  enable clipaging
  # VLAN
  create vlan users tag 10
  config vlan users add untagged 2
  # PORT
  config ports 1 description uplink
  # IP
  config ipif System ipaddress 192.0.2.1/24

follows:
  hostname: config command_prompt = {{ hostname }}

login:
  banner: |

                    DES-3200-10 Fast Ethernet Switch
                         Command Line Interface

                       Firmware: Build 4.51.B004

  username: "UserName:"
  password: "PassWord:"
  failure: "Fail!\n"
  mode: admin
  after:
    - if: {configured: disable clipaging, then: {page_length: "0"}}
    - if: {var: user, is: guest, then: {mode: user}}

terminal:
  newline: "\n\r"
  mask: "*"
  pager: "\e[7mCTRL+C\e[0m \e[7mESC\e[0m \e[7mq\e[0m Quit \e[7mSPACE\e[0m \e[7mn\e[0m Next Page \e[7mENTER\e[0m Next Entry \e[7ma\e[0m All"
  pager_erase: "\r\0                                                                \r\0"
  pager_all: a

cli:
  abbreviations: true
  comments: ["#"]
  before_command: {print: "Command: {{ command }}\n\n"}

errors:
  invalid: "\nNext possible completions:\n<option>"
  unknown: "\nAvailable commands:\n..  ?  config  create  delete  disable  enable  logout  save  show"
  ambiguous: "\nAmbiguous token: {{ word }}"

modes:
  anyone:
    commands:
      show switch: |
        Device Type        : DES-3200-10 Fast Ethernet Switch
        Firmware Version   : Build 4.51.B004
      logout: [logout]

  user:
    prompt: "\n{{ hostname }}:user#"
    include: [anyone]
    commands:
      enable admin: {enable: {prompt: "PassWord:", failure: Fail!}, mode: admin}

  admin:
    prompt: "\n{{ hostname }}:admin#"
    include: [anyone]
    commands:
      enable admin: You already have the admin level.
    patterns:
      show config (current_config|active): [show_running]
      save [config|all]: [save, {print: "Saving all configurations to NV-RAM.......... Done."}]
      disable clipaging: [{store: disable clipaging}, {remove: enable clipaging}, {page_length: "0"}, &success {print: Success.}]
      enable clipaging: [{store: enable clipaging}, {remove: disable clipaging}, {page_length: "24"}, *success]
      config command_prompt <name>: [{store: "config command_prompt = {{ name }}"}, *success]
      config snmp <key:system_name|system_location|system_contact> <text...>: [{store: "config snmp {{ key }} = {{ text }}"}, *success]
      config ports <ports> <key:description|state|speed> <text...>: [{store: "config ports {{ ports }} {{ key }} = {{ text }}"}, *success]
      (config (vlan|sntp|ipif|time_zone|syslog)|create (vlan|iproute|syslog|snmp)) <rest...>: [{store: "{{ command }}"}, *success]
      enable (sntp|syslog|lldp): [{store: "{{ command }}"}, *success]
      delete vlan <name>: [{remove: "create vlan {{ name }}"}, {remove: "config vlan {{ name }}"}, *success]
