run: [collect.yaml, collect.lua]
device: cisco_ios
tests:
  - name: reads the facts and changes nothing
    expect:
      status: ok
      result: {model: WS-C2960CX-8TC-L, serial: FOC0000X0AA, version: 15.2(7)E4}
      log: WS-C2960CX-8TC-L FOC0000X0AA runs 15.2(7)E4
      never_received: configure

  - name: fails on an output that it does not know
    device:
      extends: cisco_ios
      commands: {show version: Some other switch}
    expect:
      error: assert
