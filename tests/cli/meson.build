programs = [
  'commands/test-commands.c',
]
