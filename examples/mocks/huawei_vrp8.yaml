# A Huawei with two stages: a change waits, with a * in the prompt, until "commit".
#   tscript mock examples/mocks/huawei_vrp8.yaml
version: 1
extends: huawei
hostname: ce1

cli:
  label_prompt: '[{{ pending | if "*" "~" }}{{ hostname }}{{ label }}]'

modes:
  user:
    commands:
      system-view: [begin, {print: "Enter system view, return user view with return command.", enter: system}]
  configuring:
    commands:
      commit: [confirm, commit]
      clear configuration candidate: [discard]
      return: &return
        - if:
            var: pending
            then:
              ask:
                prompt: "Warning: Uncommitted configurations found. Are you sure to commit them before exiting? [Y(yes)/N(no)/C(cancel)]:"
                answers: {y: [commit], n: [discard], c: [stop]}
        - mode: user
    patterns:
      commit trial <seconds:60-65535>: [{revert_in: "{{ seconds }}s"}, commit]
  system:
    commands:
      quit: *return
