# Drive a bare connection: negotiate an option, log in by hand, and ask the
# telnet server whether it is there.
#
#   tscript run dialogue.yaml -i hosts.csv --mock cisco_ios
name: A raw dialogue
login: false
steps:
  - option: {do: SGA}
    register: sga
  - assert: sga == "agreed" or sga == "already"
  - expect: {re: '(login|Username): $'}
  - sendline: "{{ host.user }}"
  - expect: {re: '[Pp]assword: ?$'}
  - sendline: "{{ password }}"
  - expect:
      - {re: 'Login (invalid|incorrect)', steps: [fail: the password was refused]}
      - re: '^([\w.@:~-]+[>#$])(?:\s|$)'
    register: prompt
  - telnet_command: AYT
  - expect: "[Yes]"
  - log: it is there, at the prompt {{ prompt.groups[1] }}
