<?xml version="1.0" encoding="UTF-8"?>
<!-- What the controls of ISO7816_J_44, J_45 and J_53 leave out. See doc/certificates.md. -->
<plan format="1" name="link-roles" standard="emrtdtest, after BSI TR-03105 Part 3.2 v1.5.1"
      application="ePassport">
  <profile name="TA" if="$TA"/>

  <suite file="procedures.xml" from="eac1"/>
  <suite file="LINK_ROLE.xml"/>
</plan>
