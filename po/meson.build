translations = i18n.gettext('kerf', preset: 'glib', args: '--add-comments=Translators')[0]
