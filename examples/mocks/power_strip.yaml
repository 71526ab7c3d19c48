# A device from nothing: a switched power strip with a mode, a question and state.
#   tscript mock examples/mocks/power_strip.yaml
version: 1
hostname: pdu1
users: {admin: admin}

login:
  username: "User Name : "
  password: "Password  : "

errors:
  invalid: "E101: Command Not Found"

modes:
  main:
    prompt: "{{ hostname }}>"
    commands:
      bye: [logout]
      status:
        lua: |
          for number = 1, 4 do
            local power = device.get("outlet" .. number)
            print(number .. ": " .. (power == "" and "on" or power))
          end
    patterns:
      outlet <number:1-4>: {enter: outlet}

  outlet:
    prompt: "{{ hostname }}/outlet{{ number }}>"
    commands:
      back: [leave]
    patterns:
      power <power:on|off>:
        - ask:
            prompt: "Turn outlet {{ number }} {{ power }}? (yes/no) "
            answers: {"yes": [], "no": [stop]}
        - lua: device.set("outlet" .. device.get("number"), args.power)
        - print: "E000: Success"
