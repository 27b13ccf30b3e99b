<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-tmstudio">
    <comment>Translation memory</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="tmstudio"/>
    <glob pattern="*.tmstudio"/>
  </mime-type>
</mime-info>
