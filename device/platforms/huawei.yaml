extends: _vrp
description: Huawei VRP
setup: [screen-length 0 temporary]
errors: ['^\s*Error(\[\d+\])?:']
config:
  commit: commit
  commit_prompt: '\[[~*]'   # two-stage systems
  answers:
    - {match: '(?i)uncommitted configurations? found.*\]: *$', reply: "N"}
  volatile: ['^!(Last configuration was|Time:)']
save:
  command: save
  done: '(?i)success'
  answers:
    - {match: '(?i)(continue|overwrite)\? *\[Y/N\]:? *$', reply: "Y"}
    - {match: '(?i)input the file name.*: *$', reply: ""}
detect:
  command: display version
  match: 'Huawei Versatile Routing Platform|VRP \(R\)'
