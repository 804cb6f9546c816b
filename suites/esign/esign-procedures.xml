<?xml version="1.0" encoding="UTF-8"?>
<!--
  How the harness opens a signature card, and brings it into the state that a case starts from.
  These have no verdicts.
-->
<suite format="1" standard="BSI TR-03105 Part 3.4 v1.0">

  <procedure id="open" profiles="eSign">
    <purpose>Shows that the card can be opened, without a password that could block.</purpose>
    <given><gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/></given>
    <select n="1" file="esign-application" expect="9000"/>
  </procedure>

  <procedure id="terminate-pin" profiles="eSign" irreversible="true">
    <purpose>Removes the eSign-PIN, if there is one.</purpose>
    <given><gap password="PIN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/></given>
    <terminate-pin n="1" expect="9000 error"/>
  </procedure>

  <procedure id="terminate-key" profiles="eSign" irreversible="true">
    <purpose>Removes the signature key, if there is one.</purpose>
    <given><gap password="PIN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/></given>
    <terminate-key n="1" expect="9000 error"/>
  </procedure>

  <procedure id="set-pin" profiles="eSign" irreversible="true">
    <purpose>Sets the eSign-PIN, and shows that it works and has all its tries.</purpose>
    <given><gap password="PIN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/></given>
    <set-pin n="1" expect="9000"/>
    <reset><gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/></reset>
    <verify-pin n="2" expect="9000"/>
  </procedure>

  <procedure id="generate-key" profiles="eSign" irreversible="true">
    <purpose>Has a signature key generated.</purpose>
    <given><gap password="PIN" dv="S_DV_CERT_02" terminal="S_AT_CERT_02"/><select-esign/></given>
    <generate-key n="1" expect="9000"/>
  </procedure>

  <procedure id="verify-pin" profiles="eSign" irreversible="true">
    <purpose>Gives the eSign-PIN all its tries back.</purpose>
    <given><gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/></given>
    <verify-pin n="1" expect="9000"/>
  </procedure>

  <procedure id="block-pin" profiles="eSign" irreversible="true">
    <purpose>Uses up the tries of the eSign-PIN.</purpose>
    <given><gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/></given>
    <verify-pin n="1" pin="wrong" expect="63CX 6983 6982" counts-down="true" repeat="until-blocked"/>
  </procedure>
</suite>
