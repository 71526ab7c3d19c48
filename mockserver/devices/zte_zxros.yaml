# A ZXR10 5900 switch.
extends: _industry
hostname: zte1

config: |
  !
  hostname zte1
  !
  vlan 10
    name users
  !
  interface gei_1/1
    description uplink
    switchport mode trunk
  !
  interface gei_1/2
    switchport access vlan 10
  !
  end

layout:
  indent: "  "
  header: Building configuration...

login:
  banner: "\n    Welcome to ZXR10 5928E Switch of ZTE Corporation\n\n"
  username: "Username:"
  password: "Password:"
  failure: "%Error 20209: No username or bad password\n"

terminal:
  negotiation: wait
  pager: " --More--"
  pager_erase: "\b\b\b\b\b\b\b\b\b         \b\b\b\b\b\b\b\b\b"

errors:
  invalid: "{{ caret }}\n%Error 140303: Invalid input detected at '^' marker."
  incomplete: "%Error 140305: Incomplete command."
  ambiguous: '%Error 140302: Ambiguous command: "{{ line }}"'

types:
  interface: [gei_, xgei_, fei_, gei-, xgei-, vlan, loopback]

modes:
  anyone:
    commands:
      show version: |
        ZXR10 Router Operating System Software, ZTE Corporation:
        ZXR10 ROS Version V4.08.23
        ZXR10 5928E Software, Version ZXR10 5900 V2.8.23.B2, RELEASE SOFTWARE

  privileged:
    commands:
      configure terminal: {print: "Enter configuration commands, one per line. End with CTRL/Z.", enter: config}
      write: [save, {print: "Building configuration...\n[OK]"}]
