# Each layer is a library that sees only the headers of those it depends on:
# app -> render, model -> formats -> core, and cli -> model.
subdir('core')
subdir('formats')
subdir('model')
subdir('cli')
