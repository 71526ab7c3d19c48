run: [rotate_password.yaml, rotate_password.lua]
device: cisco_ios
secrets: {NEW_PASSWORD: n3w-secret}
tests:
  - name: sets the password, and then saves
    expect:
      status: changed
      received: [username admin secret n3w-secret, write memory]
      never_received: username admin secret admin

  - name: only looks under --check
    check: true
    expect: {status: changed, changes: ""}

  - name: puts the old one back if the second login fails
    device: {extends: cisco_ios, lines: 1}
    expect:
      error: {kind: assert, message: {contains: the old password is back}}
      received: [username admin secret n3w-secret, username admin secret admin]
      never_received: write
