<?xml version="1.0" encoding="UTF-8"?>
<!-- A reading of release 0.2.0 keeps no suites. This is what it used: never change it. -->
<plan format="1" name="reading" standard="ICAO Doc 9303 Part 11" application="ePassport">
  <suite file="procedures.xml"/>
</plan>
