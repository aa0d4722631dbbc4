import browser from 'webextension-polyfill'

void browser.devtools.panels.create('Retrace', '/icon-32.png', '/panel.html')
