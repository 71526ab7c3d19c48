extends: _industry
description: Allied Telesis AlliedWare Plus
save:
  command: copy running-config startup-config
detect:
  command: show version
  match: 'AlliedWare Plus'
