<?xml version="1.0" encoding="UTF-8"?>
<!-- An identity card with PACE alone and RSA-PSS, which uses most of the optional settings. -->
<ics format="1">
  <sample id="DEMO-0003" vendor="Utopia" product="Specimen identity card"/>

  <passwords>
    <!-- A TD1 zone whose document number has twelve characters. -->
    <mrz><![CDATA[
      I<UTOUT0000003<ABC5<<<<<<<<<<<
      8001014<3601017UTO<<<<<<<<<<<2
      SPECIMEN<<SAMPLE<<<<<<<<<<<<<<
    ]]></mrz>
    <!-- Preferred where the standard leaves the choice, which is in ISO7816_K_1b. -->
    <can prefer="yes">123456</can>
  </passwords>

  <access bac="no">
    <pace mapping="generic" parameters="modp2048-256" cipher="AES-256"/>
  </access>

  <!-- 3DES by MSE:Set AT and GENERAL AUTHENTICATE, with the key named in DG14. -->
  <chip-authentication set-at-for-3des="yes" explicit-key-selection="yes">
    <key parameters="secp256r1" cipher="3DES" id="65"/>
  </chip-authentication>

  <!-- ISO7816_J_23 needs a terminal type that the chip does not know. Its printed one, id-AT,
       will not do for a card that also has EAC 2. -->
  <terminal-authentication certificates="../certsets/rsa-pss" date-validation="yes"
                           unsupported-chat-oid="0.4.0.127.0.7.3.1.2.99">
    <algorithm signature="RSA-PSS" bits="2048" hash="SHA-256"/>
    <migration-target signature="RSA-PSS" bits="3072" hash="SHA-512"/>
    <trust-point name="UTTESTCVCA00001" effective="2026-01-01" expiry="2028-12-31"/>
  </terminal-authentication>

  <files master-file="yes" ef-atr-info="yes" dg3="yes" dg4="yes"/>

  <!-- Large reads save APDUs. The liveness command shows that secure messaging still works. -->
  <commands odd-ins="yes" extended-length="yes" read-size="1500" liveness="00 B0 9E 00 04"/>

  <!-- The simulated chip keeps EF.CVCA under another identifier, and announces that in DG14. -->
  <simulation cvca-fid="0120" cvca-sfi="1A"/>
</ics>
