run: [dialogue.yaml, dialogue.lua]
device: cisco_ios
tests:
  - name: logs in by hand
    expect:
      status: ok
      log: it is there, at the prompt sw1>

  - name: types nothing under --check
    check: true
    expect: {status: ok}

  - name: reports a refused password
    device: {extends: cisco_ios, faults: {refuse_logins: always}}
    expect:
      error: {kind: assert, message: {contains: the password was refused}}
