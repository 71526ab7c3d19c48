# An x230 switch with AlliedWare Plus 5.5.
extends: _industry
hostname: awplus

config: |
  !
  service password-encryption
  !
  hostname awplus
  !
  service telnet
  !
  interface port1.0.1
   description uplink
   switchport mode trunk
  !
  interface port1.0.2
   switchport mode access
  !
  interface vlan1
   ip address 192.0.2.1/24
  !
  end

follows:
  user: username {{ user }} = privilege 15 password 8 $5${{ password | hash }}
  enable_password: enable password = 8 $5${{ password | hash }}

login:
  username: "{{ hostname }} login: "
  failure: "\nLogin incorrect\n"
  after: "\nAlliedWare Plus (TM) 5.5.2 03/14/22 02:11:07\n\n"

terminal:
  pager: "\e[7m--More--\e[m\a"
  pager_erase: "\r\e[K"
  log_line: '{{ now | time "15:04:05" }} {{ hostname }} NSM[612]: Port down notification received for port1.0.2'

types:
  interface: [port, vlan, eth, po, sa]

modes:
  anyone:
    commands:
      show version: |
        AlliedWare Plus (TM) 5.5.2 03/14/22 02:11:07

        Build name : x230-5.5.2-0.1.rel
      terminal no length: {page_length: "24"}

  privileged:
    commands:
      configure terminal: {print: "Enter configuration commands, one per line.  End with CNTL/Z.", enter: config}
    patterns:
      (write [memory|file]|copy running-config startup-config): [save, {print: "Building configuration...\n[OK]"}]
