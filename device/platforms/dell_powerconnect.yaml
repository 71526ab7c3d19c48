extends: _industry
description: Dell PowerConnect and OS6
prompts:
  user: '^(?P<name>\w[^#>()]*)> ?$'
  privileged: '^(?P<name>\w[^#>()]*)# ?$'
  config: '^(?P<name>\w[^#>()]*)\([^()]+\)# ?$'
setup: [terminal length 0, terminal datadump]
errors: ['^\s*Command not found']
logs: ['^<\d{1,3}> ?[A-Z][A-Za-z]{2} +\d+ \d\d:']
config:
  enter: configure
save:
  command: copy running-config startup-config
  done: '(?i)configuration saved|copy succeeded|completed successfully'
  answers:
    - {match: '(?i)(sure you want to save|overwrite file).*y(es)?/n', reply: "y"}
detect:
  command: show version
  match: '(?i)\bdell\b|powerconnect'
