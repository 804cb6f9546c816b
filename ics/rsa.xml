<?xml version="1.0" encoding="UTF-8"?>
<!--
  A passport of the first EAC generation: BAC alone, Diffie-Hellman and 3DES by MSE:Set KAT, RSA
  with PKCS #1 v1.5, and fingerprints but no iris. It reaches the RSA cases that demo.xml does not.
-->
<ics format="1">
  <sample id="DEMO-0002" vendor="Utopia" product="Specimen passport, first generation"/>

  <passwords>
    <!-- A TD2 zone. -->
    <mrz><![CDATA[
      I<UTOSPECIMEN<<SAMPLE<<<<<<<<<<<<<<<
      UT00000029UTO8001014<3601017<<<<<<<4
    ]]></mrz>
  </passwords>

  <access bac="yes"/>

  <chip-authentication set-at-for-3des="no" explicit-key-selection="no">
    <key parameters="modp2048-224" cipher="3DES"/>
  </chip-authentication>

  <!-- Without date validation, no certificate with an impossible date is ever sent. -->
  <terminal-authentication certificates="../certsets/rsa" date-validation="no">
    <algorithm signature="RSA" bits="2048" hash="SHA-256"/>
    <migration-target signature="ECDSA" curve="brainpoolP256r1" hash="SHA-256"/>
  </terminal-authentication>

  <active-authentication signature="RSA" bits="1024" hash="SHA-1"/>

  <files master-file="no" ef-atr-info="no" dg3="yes" dg4="no"/>
  <commands odd-ins="no" extended-length="yes"/>
</ics>
