extends: _industry
description: Allied Telesis AlliedWare Plus
logs: ['^(\d{4} [A-Z][a-z]{2} +\d+ )?\d\d:\d\d:\d\d .*\w\[\d+\]: ']
save:
  command: copy running-config startup-config
detect:
  command: show version
  match: 'AlliedWare Plus'
