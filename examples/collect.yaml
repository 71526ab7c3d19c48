# Collect each switch's model, version and serial number. It changes nothing.
#
#   tscript run collect.yaml -i hosts.csv --mock cisco_ios --json
#
# With -e out=FOLDER it also keeps each switch's whole output there.
name: Collect versions
platform: cisco_ios
steps:
  - command: show version
    register: text
    extract:
      - 'Software.*, Version (?P<version>[^,]+),'
      - '^Model [Nn]umber\s*: (?P<model>\S+)'
      - '^System [Ss]erial [Nn]umber\s*: (?P<serial>\S+)'
  - log: "{{ model }} {{ serial }} runs {{ version }}"
  - result: {model: "{{ model }}", serial: "{{ serial }}", version: "{{ version }}"}
  - write_file:
      path: "{{ out }}/{{ host.name }}.txt"
      content: "{{ text }}\n"
    when: defined(out)
