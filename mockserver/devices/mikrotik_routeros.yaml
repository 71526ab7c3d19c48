# A router with RouterOS 6.49. A suffix on the user's name, such as +ct, turns
# off its colours and its questions to the terminal.
hostname: MikroTik
users: {admin: admin}

config: |
  /interface bridge
  add name=bridge1
  /ip address
  add address=192.0.2.1/24 interface=bridge1 network=192.0.2.0
  /system identity
  set name=MikroTik

layout:
  indent: ""
  heading: /
  verbs: [add, set]
  autosave: true
  header: "# {{ now | time \"Jan/02/2006 15:04:05\" }} by RouterOS 6.49.10\n# software id = 0000-0000\n#"

follows:
  hostname: [/system identity, "set = name={{ hostname }}"]

login:
  banner: "\nMikroTik v6.49.10 (long-term)\n"
  username: "Login: "
  user_suffix: '\+\w*$'
  failure: "Login failed, incorrect username or password\n\n"
  after:
    - if: {var: user_suffix, else: {write: "\r\e[9999B\r\e[9999B\eZ  \e[6n\r"}}
    - print: "\n  MikroTik RouterOS 6.49.10 (c) 1999-2023       http://www.mikrotik.com/\n\n"

terminal:
  pager: "-- [Q quit|D dump|down]"
  pager_erase: "\r\e[K"
  pager_all: dD
  before_prompt: "\r\r"
  log_line: "echo: interface,info ether2 link down"

cli:
  comments: ["#"]

errors:
  invalid: "expected end of command (line 1 column 1)"
  unknown: "bad command name {{ word }} (line 1 column 1)"
  incomplete: "expected command name (line 1 column 1)"

modes:
  main:
    prompt: "[{{ user_suffix | if \"\" \"\e[36m\" }}{{ user }}{{ user_suffix | if \"\" \"\e[m\" }}@{{ hostname }}] {{ menu }}{{ safe | if \"<SAFE\" \"\" }}> "
    on_drop: {if: {var: safe, then: {restore: safe}}}
    keys:
      ctrl-x:
        if:
          var: safe
          then: {remember: {safe: ""}, print: "\n[Safe Mode released]"}
          else: {remember: {safe: "yes"}, checkpoint: safe, print: "\n[Safe Mode taken]"}
    patterns:
      (/export|export) [compact|verbose|hide-sensitive|show-sensitive]: [no_pager, show_running]
      (/export|export) [hide-sensitive|show-sensitive] terse [hide-sensitive|show-sensitive]: [no_pager, show_flat]
      (/quit|quit): [logout]
      /: {remember: {menu: ""}}
      /system identity print [without-paging]: {print: "  name: {{ hostname }}"}
      /system resource print [without-paging]: |2
                           uptime: 12w3d4h5m
                          version: 6.49.10 (long-term)
                       board-name: hEX
                         platform: MikroTik
      (add|set|print) [<rest...>]: {if: {var: menu, then: {run: "{{ menu }} {{ command }}"}, else: {error: unknown}}}
      # The first kind of menu holds one group of settings, and the second a list.
      '^(?P<path>/(?:system (?:identity|clock|note|ntp client)|snmp|ip dns))(?: set (?P<values>.+))?$':
        - if: {var: values, else: [{remember: {menu: "{{ path }}"}}, stop]}
        - lua: |
            local values, names = {}, {}
            local text = table.concat(device.lines(args.path), " ") .. " " .. args.values
            for name, value in text:gsub('%b""', function(quoted) return (quoted:gsub(" ", "\1")) end):gmatch("([%w-]+)=(%S*)") do
              if not values[name] then names[#names + 1] = name end
              values[name] = value:gsub("\1", " ")
            end
            if not args.values:find("=") then device.reject("expected end of command (line 1 column 1)") end
            table.sort(names)
            for i, name in ipairs(names) do names[i] = name .. "=" .. values[name] end
            device.store(args.path, "set = " .. table.concat(names, " "))
      '^(?P<path>/(?:ip (?:address|route|pool|firewall \w+)|interface (?:bridge|vlan)|user))(?: add (?P<values>.+))?$':
        if: {var: values, then: {store: ["{{ path }}", "add {{ values }}"]}, else: {remember: {menu: "{{ path }}"}}}
      '^(?P<path>/[a-z ]+) print(?P<unpaged> without-paging)?$':
        - if: {var: unpaged, then: [no_pager]}
        - if: {configured: "{{ path }}", then: {show_running: "{{ path }}"}, else: {error: unknown}}
