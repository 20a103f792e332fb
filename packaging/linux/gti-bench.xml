<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-gti-run">
    <comment>GTI Bench run</comment>
    <sub-class-of type="application/json"/>
    <icon name="gti-bench"/>
    <glob pattern="*.gti"/>
  </mime-type>
</mime-info>
