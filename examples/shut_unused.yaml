# Shut every port that has neither a link nor a description.
#
#   tscript run shut_unused.yaml -i hosts.csv --mock cisco_ios --check
#
# With -e keep=Gi0/6,Gi0/7 it leaves those alone.
name: Shut unused ports
platform: cisco_ios
vars:
  keep: []
steps:
  - command: show interfaces status
    parse: ports.textfsm
    register: ports
  - assert: "#ports > 0"
    message: no port was found in the output
  - config:
      - interface {{ item.port }}
      - " shutdown"
    loop: ports
    when:
      - item.status == "notconnect" and item.name == ""
      - not contains(split(keep), item.port)
  - save: if_changed
