extends: _industry
description: ZTE ZXROS
errors: ['^\s*% ?(Parameter too much|Command not found)']
config:
  leave: exit
  volatile: ['^!? ?(Timestamp_write|last configuration was)']
save:
  command: write
detect:
  command: show version
  match: '\bZTE\b|ZXR10|ZXROS'
