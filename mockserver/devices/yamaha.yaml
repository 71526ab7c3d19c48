# An RTX830 router. It speaks Shift-JIS until it is told otherwise, and what an
# administrator types about the console becomes part of the configuration.
hostname: rtx1
password: admin
enable_password: enable
lines: 8

config: |
  login password *
  administrator password *
  console prompt rtx1
  description lan1 本社
  ip lan1 address 192.0.2.1/24
  ip route default gateway 192.0.2.254
  telnetd service on

layout:
  indent: ""
  header: "# RTX830 Rev.15.02.30\n# Reporting Date: {{ now | time \"Jan 2 15:04:05 2006\" }}"

follows:
  hostname: console prompt = {{ hostname }}

login:
  kind: password
  banner: "\n"
  failure: "Error: Incorrect password\n"
  mode: user
  after:
    - print: "\nRTX830 Rev.15.02.30\nCopyright (c) 1994-2023 Yamaha Corporation. All Rights Reserved."
    - if: {configured: console lines infinity, then: {page_length: "0"}}

terminal:
  charset: shift_jis
  pager: "---つづく---"
  pager_erase: "\r            \r"

cli:
  comments: ["#"]
  negation: "no"
  filtered: [show]
  filters: {"grep <pattern...>": include}

errors:
  invalid: "Error: Invalid parameter"
  unknown: "Error: Invalid command name"
  incomplete: "Error: Insufficient or too many parameters"

modes:
  anyone:
    commands:
      show environment: |
        RTX830 BootROM Ver. 1.01
        RTX830 Rev.15.02.30
        CPU:   1%(5sec)   1%(1min)   1%(5min)    Memory: 30% used
      show config: [show_running]
    patterns:
      console lines infinity: [{page_length: "0"}, &keep {if: {var: administrator, then: {store: "{{ command }}"}}}]
      console columns <columns:80-4096>: *keep
      console character (en.ascii|ascii|ja.utf8): [{charset: utf-8}, *keep]
      console character (ja.sjis|sjis): [{charset: shift_jis}, *keep]

  user:
    prompt: "{{ hostname }}> "
    include: [anyone]
    patterns:
      administrator:
        enable: {prompt: "Password: ", failure: "Error: Incorrect password"}
        let: {administrator: "yes"}
        enter: administrator
      (exit|quit): [logout]

  administrator:
    prompt: "{{ hostname }}# "
    include: [anyone]
    settings:
      - console prompt = <name>
      - description <port> = <text...>
      - ip route <network> = gateway <rest...>
      - ip (lan1|lan2) (address|mtu|secure filter in|secure filter out) = <rest...>
      - ip filter <number:1-21474836> = <rest...>
      - (syslog host|dns server|dns domain|timezone) = <rest...>
      - snmp (sysname|syslocation|syscontact) = <text...>
      - schedule at <number:1-999> = <rest...>
    patterns:
      save: [save, {print: Saving ... CONFIG0 Done .}]
      (exit|quit):
        - if: {var: unsaved, then: {ask: {prompt: "Save new configuration ? (Y/N)", key: true, answers: {y: {run: save}, n: []}}}}
        - leave
