# The plain line device: a login, a prompt and a few commands. Start from it, or
# from nothing, to describe a device of your own.
hostname: mock
users: {admin: admin}
enable_password: enable

login:
  username: "login: "
  password: "Password: "
  failure: Login incorrect

terminal:
  length: 0
  pager: "--More--"
  pager_erase: "\r        \r"

errors:
  invalid: "Unknown command: {{ line }}"

layout: {indent: "", autosave: true}

modes:
  main:
    prompt: "{{ hostname }}> "
    commands:
      help: |
        echo TEXT       show the text
        set NAME VALUE  keep a setting
        unset NAME      forget it
        show config     list the settings
        show version    show the version
        exit            log out
      show version: Plain line device, version 1.0
      show config: [show_running]
    patterns:
      echo [<text...>]: {print: "{{ text }}"}
      set <name> <value...>: {store: "set {{ name }} = {{ value }}"}
      unset <name>: {remove: "set {{ name }}"}
      (exit|quit|logout): [logout]
