# Change the password of the user that we log in as. A second login proves the
# new one while the first session is still open to put the old one back.
#
#   NEW_PASSWORD=... tscript run rotate_password.yaml -i hosts.csv --mock cisco_ios
name: Rotate the password
platform: cisco_ios
vars:
  new_password: "{{ secret('NEW_PASSWORD') }}"
steps:
  - block:
      - name: Set the new password
        config: username {{ host.user }} secret {{ new_password }}
      - name: Log in with it
        connect: {password: "{{ new_password }}"}
    rescue:
      - name: Put the old password back
        config: username {{ host.user }} secret {{ password }}
      - fail: "the old password is back, because {{ error.message }}"
  - save: if_changed
