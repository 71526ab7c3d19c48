# An N1500 switch with Dell OS6, as PowerConnect switches had it.
extends: _industry
hostname: dell1

config: |
  !
  hostname "dell1"
  !
  vlan 10
   name "users"
  !
  interface Vlan1
   ip address 192.0.2.1 255.255.255.0
  !
  interface Gi1/0/1
   description "uplink"
   switchport mode trunk
  !
  interface Gi1/0/2
   switchport access vlan 10
  !
  exit

layout:
  last: [exit]
  header: "\n!Current Configuration:\n!System Description \"Dell EMC Networking N1524, 6.6.3.10\"\n!System Software Version 6.6.3.10"

follows:
  hostname: hostname = "{{ hostname }}"
  user: username "{{ user }}" = password {{ password | hash }} privilege 15 encrypted
  enable_password: enable password = {{ password | hash }} encrypted

login:
  username: "User:"
  password: "\rPassword:"
  failure: ""

terminal:
  mask: "*"
  pager: "--More-- or (q)uit"
  pager_erase: "\r                  \r"
  log_line: '<189> {{ now | time "Jan _2 15:04:05" }} {{ hostname }}-1 TRAPMGR[trapTask]: traputil.c(721) 1210 %% Link Down: Gi1/0/2'

errors:
  incomplete: "Command not found / Incomplete command. Use ? to list commands.\n\n"

types:
  interface: [Gi, Te, Vlan, Port-channel]

modes:
  anyone:
    commands:
      show version: |
        Machine Description............... Dell EMC Networking Switch
        System Model ID................... N1524
        Machine Type...................... Dell EMC Networking N1524

  privileged:
    commands:
      configure: {enter: config}
    patterns:
      (write [memory]|copy running-config startup-config):
        - print: "\nThis operation may take a few minutes.\nManagement interfaces will not be available during this time.\n\n"
        - ask:
            prompt: "Are you sure you want to save? (y/n) "
            key: true
            answers: {y: [save, {print: "\nConfiguration Saved!"}], "*": "\nConfiguration Not Saved!"}

  config:
    settings:
      - sntp (server|unicast) <rest...>
    patterns:
      hostname <name>: {store: 'hostname = "{{ name | unquote }}"'}
      username <name> password <secret> [privilege <level:0-15>]:
        store: username "{{ name | unquote }}" = password {{ secret | hash }} privilege {{ level | default "1" }} encrypted
      enable password <secret>: {store: "enable password = {{ secret | hash }} encrypted"}

  interface: {label: "config-if-{{ port }}"}
