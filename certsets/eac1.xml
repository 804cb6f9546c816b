<?xml version="1.0" encoding="UTF-8"?>
<!--
  Certificate sets 1 to 14 of BSI TR-03105 Part 3.2 v1.5.1, section 2.4.

  An issuer gives a certificate its authority reference and its signing key. "eff" and "exp" are
  the root's dates. In a CHAT, C is a CVCA, 8 a domestic DV, 4 a foreign DV and 0 an inspection
  system; then 1 grants DG3, 2 grants DG4 and 3 both. Flaws in the body are signed as they stand.
-->
<recipes format="1">
  <key id="CVCA_KEY_00" signs-in-cases="true"/>
  <key id="DV_KEY_01" signs-in-cases="true"/> <key id="IS_KEY_01" signs-in-cases="true"/>
  <key id="DV_KEY_02"/> <key id="IS_KEY_02"/>
  <key id="DV_KEY_03"/> <key id="IS_KEY_03" signs-in-cases="true"/>
  <key id="DV_KEY_04"/> <key id="IS_KEY_04" signs-in-cases="true"/>
  <key id="DV_KEY_05"/> <key id="IS_KEY_05" signs-in-cases="true"/>
  <key id="DV_KEY_06"/> <key id="IS_KEY_06"/>
  <key id="CVCA_KEY_07"/> <key id="DV_KEY_07"/>
  <key id="CVCA_KEY_08"/>
  <key id="CVCA_KEY_09"/> <key id="DV_KEY_09"/>
  <key id="DV_KEY_10"/> <key id="IS_KEY_10"/>
  <key id="CVCA_KEY_11"/> <key id="DV_KEY_11"/> <key id="IS_KEY_11"/>
  <key id="DV_KEY_12"/>
  <key id="CVCA_KEY_13" kind="migration-target"/>
  <key id="DV_KEY_13" kind="migration-target"/>
  <key id="IS_KEY_13" kind="migration-target"/>
  <key id="DV_KEY_14a"/> <key id="DV_KEY_14b" kind="shorter"/>
  <key id="IS_KEY_14a"/> <key id="IS_KEY_14b" kind="shorter"/>

  <certificate id="CVCA_CERT_00" issuer="CVCA_CERT_00" holder="root" key="CVCA_KEY_00"
               chat="C3" effective="eff" expiry="exp"/>

  <!-- Set 1: the regular chain, and its DV certificate with one flaw at a time. -->
  <certificate id="DV_CERT_1" issuer="CVCA_CERT_00" holder="DETESTDVDE001" key="DV_KEY_01"
               chat="83" effective="eff" expiry="eff+1m"/>
  <certificate id="DV_CERT_1a" like="DV_CERT_1"><omit part="chat"/></certificate>
  <certificate id="DV_CERT_1b" like="DV_CERT_1"><omit part="effective"/></certificate>
  <certificate id="DV_CERT_1c" like="DV_CERT_1"><omit part="expiry"/></certificate>
  <certificate id="DV_CERT_1d" like="DV_CERT_1" effective="raw:0A0B0C0D0E0F"/>
  <certificate id="DV_CERT_1e" like="DV_CERT_1" expiry="raw:0A0B0C0D0E0F"/>
  <certificate id="DV_CERT_1f" like="DV_CERT_1" effective="eff:day=32" expiry="exp"/>
  <certificate id="DV_CERT_1g" like="DV_CERT_1" expiry="eff:day=32"/>
  <certificate id="DV_CERT_1h" like="DV_CERT_1" effective="eff+1d" expiry="eff"/>
  <certificate id="DV_CERT_1i" like="DV_CERT_1"><unsupported-chat-oid/></certificate>
  <certificate id="DV_CERT_1j" like="DV_CERT_1">
    <key-oid value="0.4.0.127.0.7.2.2.2.5.1"/>
  </certificate>
  <certificate id="IS_CERT_1" issuer="DV_CERT_1" holder="DETESTISDE001" key="IS_KEY_01"
               chat="03" effective="eff" expiry="eff+14d"/>

  <!-- Set 2: under a foreign DV, 2a must not move the date past the expiry of 2b. -->
  <certificate id="DV_CERT_2" like="DV_CERT_1" holder="DETESTDVDE002" key="DV_KEY_02" chat="43"/>
  <certificate id="IS_CERT_2a" issuer="DV_CERT_2" holder="DETESTISDE002" key="IS_KEY_02"
               chat="03" effective="eff+14d" expiry="eff+1m"/>
  <certificate id="IS_CERT_2b" like="IS_CERT_2a" effective="eff" expiry="eff+13d"/>

  <!-- Sets 3 to 5: rights narrowed by the inspection system's certificate, or by the DV's. -->
  <certificate id="DV_CERT_3" like="DV_CERT_1" holder="DETESTDVDE003" key="DV_KEY_03"/>
  <certificate id="IS_CERT_3a" issuer="DV_CERT_3" holder="DETESTISDE003" key="IS_KEY_03"
               chat="01" effective="eff" expiry="eff+1m"/>
  <certificate id="IS_CERT_3b" like="IS_CERT_3a" chat="02"/>
  <certificate id="DV_CERT_4" like="DV_CERT_1" holder="DETESTDVDE004" key="DV_KEY_04" chat="81"/>
  <certificate id="IS_CERT_4" issuer="DV_CERT_4" holder="DETESTISDE004" key="IS_KEY_04"
               chat="03" effective="eff" expiry="eff+1m"/>
  <certificate id="DV_CERT_5" like="DV_CERT_1" holder="DETESTDVDE005" key="DV_KEY_05" chat="82"/>
  <certificate id="IS_CERT_5" issuer="DV_CERT_5" holder="DETESTISDE005" key="IS_KEY_05"
               chat="03" effective="eff" expiry="eff+1m"/>

  <!-- Set 6: each 6a moves the date past the expiry of its sibling. -->
  <certificate id="DV_CERT_6" like="DV_CERT_1" holder="DETESTDVDE006" key="DV_KEY_06"/>
  <certificate id="DV_CERT_6a" like="DV_CERT_6" effective="eff+1m+1d" expiry="eff+2m"/>
  <certificate id="IS_CERT_6a" issuer="DV_CERT_6" holder="DETESTISDE006" key="IS_KEY_06"
               chat="03" effective="eff+14d" expiry="eff+1m"/>
  <certificate id="IS_CERT_6b" like="IS_CERT_6a" effective="eff" expiry="eff+13d"/>

  <!-- Sets 7 to 9: new trust points. -->
  <certificate id="LINK_CERT_7" issuer="CVCA_CERT_00" holder="DETEST_LINKDE007" key="CVCA_KEY_07"
               chat="C3" effective="exp-1d" expiry="exp+2m"/>
  <certificate id="DV_CERT_7a" issuer="CVCA_CERT_00" holder="DETESTDVDE007" key="DV_KEY_07"
               chat="83" effective="eff" expiry="exp"/>
  <certificate id="DV_CERT_7b" like="DV_CERT_7a" issuer="LINK_CERT_7"
               effective="exp+1d" expiry="exp+1m"/>
  <certificate id="DV_CERT_7c" like="DV_CERT_7a" expiry="exp+1m" optional="true"/>
  <certificate id="LINK_CERT_8" issuer="LINK_CERT_7" holder="DETEST_LINKDE008" key="CVCA_KEY_08"
               chat="C3" effective="exp+1m" expiry="exp+4m"/>
  <certificate id="LINK_CERT_9" issuer="LINK_CERT_8" holder="DETESTCADE009" key="CVCA_KEY_09"
               chat="C3" effective="exp+3m" expiry="exp+6m"/>
  <certificate id="DV_CERT_9" issuer="LINK_CERT_9" holder="DETESTDVDE009" key="DV_KEY_09"
               chat="83" effective="exp+3m" expiry="exp+4m"/>

  <!-- Set 10: roles that a CVCA or a DV may not certify. -->
  <certificate id="DV_CERT_10a" like="DV_CERT_1" holder="DETESTDVDE010" key="DV_KEY_10"/>
  <certificate id="DV_CERT_10b" like="DV_CERT_10a" chat="43"/>
  <certificate id="DV_CERT_10c" like="DV_CERT_10a" issuer="DV_CERT_10a" holder="DETESTDVDE110"/>
  <certificate id="DV_CERT_10d" like="DV_CERT_10c" chat="43"/>
  <certificate id="LINK_CERT_10" like="CVCA_CERT_00" issuer="DV_CERT_10a"/>
  <certificate id="IS_CERT_10" issuer="CVCA_CERT_00" holder="DETESTISDE010" key="IS_KEY_10"
               chat="03" effective="eff" expiry="eff+13d"/>

  <!-- Set 11: certificates from an inspection system, and one that skips the DV. -->
  <certificate id="DV_CERT_11a" like="DV_CERT_1" holder="DETESTDVDE011" key="DV_KEY_11"/>
  <certificate id="IS_CERT_11a" issuer="DV_CERT_11a" holder="DETESTISDE011" key="IS_KEY_11"
               chat="03" effective="eff" expiry="eff+13d"/>
  <certificate id="DV_CERT_11b" like="DV_CERT_11a" issuer="IS_CERT_11a" holder="DETESTDVDE001"
               chat="43"/>
  <certificate id="DV_CERT_11c" like="DV_CERT_11a" issuer="IS_CERT_11a"/>
  <certificate id="IS_CERT_11b" like="IS_CERT_11a" issuer="IS_CERT_11a"/>
  <certificate id="LINK_CERT_11a" like="CVCA_CERT_00" issuer="IS_CERT_11a"/>
  <certificate id="LINK_CERT_11b" issuer="LINK_CERT_9" holder="DETESTCADE011" key="CVCA_KEY_11"
               chat="C3" effective="exp+5m" expiry="exp+8m"/>
  <certificate id="IS_CERT_11c" like="IS_CERT_11a" issuer="LINK_CERT_11b"
               effective="exp+5m" expiry="exp+6m"/>

  <!-- Set 12: late certificates with one flaw each, which must leave the date alone. -->
  <certificate id="DV_CERT_12a" issuer="CVCA_CERT_00" holder="DETESTDVDE012" key="DV_KEY_12"
               chat="83" effective="eff+1m+20d" expiry="eff+1m+25d"/>
  <certificate id="DV_CERT_12b" like="DV_CERT_12a"><body tag="7F4F"/></certificate>
  <certificate id="DV_CERT_12c" like="DV_CERT_12a"><signature tag="5F38"/></certificate>
  <certificate id="DV_CERT_12d" like="DV_CERT_12a"><body length-error="-1"/></certificate>
  <certificate id="DV_CERT_12e" like="DV_CERT_12a"><signature length-error="-1"/></certificate>
  <certificate id="DV_CERT_12f" like="DV_CERT_12a">
    <signature damage="last-byte-plus-one"/>
  </certificate>
  <certificate id="DV_CERT_12g" like="DV_CERT_12a">
    <signature damage="last-byte-dropped"/>
  </certificate>
  <certificate id="DV_CERT_12h" like="DV_CERT_12a"><omit part="key-oid"/></certificate>
  <certificate id="DV_CERT_12i" like="DV_CERT_12a">
    <key-oid value="0.4.0.127.0.7.2.2.3" keep="2"/>
  </certificate>
  <certificate id="DV_CERT_12j" like="DV_CERT_12a" profile="ECDSA"><omit part="point"/></certificate>
  <certificate id="DV_CERT_12k" like="DV_CERT_12a" profile="RSA"><omit part="modulus"/></certificate>
  <certificate id="DV_CERT_12l" like="DV_CERT_12a" profile="RSA"><omit part="exponent"/></certificate>
  <certificate id="DV_CERT_12m" like="DV_CERT_12a"><key-extra bytes="770100"/></certificate>
  <certificate id="DV_CERT_12o" like="DV_CERT_12a" profile="RSA">
    <signature damage="above-modulus"/>
  </certificate>
  <certificate id="DV_CERT_12p" like="DV_CERT_12a" profile="ECDSA">
    <signature damage="r-zero"/>
  </certificate>
  <certificate id="DV_CERT_12q" like="DV_CERT_12a" profile="ECDSA">
    <signature damage="s-zero"/>
  </certificate>

  <!-- Set 13: the chain after a migration to another algorithm. -->
  <certificate id="LINK_CERT_13" issuer="LINK_CERT_11b" holder="DETESTCADE013" key="CVCA_KEY_13"
               chat="C3" effective="exp+7m" expiry="exp+10m" profile="MIG"/>
  <certificate id="DV_CERT_13" issuer="LINK_CERT_13" holder="DETESTDVDE013" key="DV_KEY_13"
               chat="83" effective="exp+7m" expiry="exp+8m" profile="MIG"/>
  <certificate id="IS_CERT_13" issuer="DV_CERT_13" holder="DETESTISDE013" key="IS_KEY_13"
               chat="03" effective="exp+7m" expiry="exp+8m" profile="MIG"/>

  <!-- Set 14: keys shorter than the root's. The letters of issuer and holder cross on purpose. -->
  <certificate id="DV_CERT_14a" like="DV_CERT_1" holder="DETESTDVDE014" key="DV_KEY_14a"/>
  <certificate id="DV_CERT_14b" like="DV_CERT_14a" key="DV_KEY_14b"/>
  <certificate id="IS_CERT_14a" like="IS_CERT_1" issuer="DV_CERT_14b" holder="DETESTISDE014"
               key="IS_KEY_14a"/>
  <certificate id="IS_CERT_14b" like="IS_CERT_14a" issuer="DV_CERT_14a" key="IS_KEY_14b"/>
</recipes>
