i18n.gettext('kerf', preset: 'glib')
