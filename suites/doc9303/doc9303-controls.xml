<?xml version="1.0" encoding="UTF-8"?>
<!-- Procedures and controls of the command cases for Doc 9303. -->
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">

  <procedure id="select-application">
    <purpose>Selects the application, as BAC needs it.</purpose>
    <select n="1" file="application" send="plain" expect="9000"/>
  </procedure>

  <procedure id="select-master-file">
    <purpose>Leaves an application that the chip may have selected by itself.</purpose>
    <select n="1" file="master-file" send="plain" expect="9000 refusal"/>
  </procedure>

  <!-- In a whole run the data cases have read the files, so these send nothing. -->
  <template>
    <row file="EF.COM" control="COM-exists"/>
    <row file="EF.SOD" control="SOD-exists"/>
    <row file="DG1" control="DG1-exists"/>
    <row file="DG2" control="DG2-exists"/>
    <row file="DG3" control="DG3-exists" eac="true"/>
    <row file="DG4" control="DG4-exists" eac="true"/>
    <row file="DG5" control="DG5-exists"/>
    <row file="DG6" control="DG6-exists"/>
    <row file="DG7" control="DG7-exists"/>
    <row file="DG8" control="DG8-exists"/>
    <row file="DG9" control="DG9-exists"/>
    <row file="DG10" control="DG10-exists"/>
    <row file="DG11" control="DG11-exists"/>
    <row file="DG12" control="DG12-exists"/>
    <row file="DG13" control="DG13-exists"/>
    <row file="DG14" control="DG14-exists"/>
    <row file="DG15" control="DG15-exists"/>
    <row file="DG16" control="DG16-exists"/>

    <control id="{control}">
      <purpose>{file} exists, and can be read once access is granted.</purpose>
      <skip-if-read n="1" file="{file}"/>
      <reset><open/><authorise only-with="eac"/></reset>
      <read-binary n="2" sfi="{file}" le="1" expect="9000"
                   may-be-guarded="{eac}"/>
    </control>
  </template>

  <template>
    <row file="EF.CardAccess" control="CardAccess-exists"/>
    <row file="EF.ATR/INFO" control="ATR-exists"/>
    <row file="EF.DIR" control="DIR-exists"/>

    <control id="{control}">
      <purpose>{file} exists, and anyone can read it.</purpose>
      <given><perform procedure="select-master-file"/></given>
      <read-binary n="1" sfi="{file}" le="1" send="plain" expect="9000"/>
    </control>
  </template>

  <control id="CardSecurity-exists">
    <purpose>EF.CardSecurity exists, and can be read after PACE.</purpose>
    <skip-if-read n="1" file="EF.CardSecurity"/>
    <reset><open protocol="PACE" stay-in="master-file"/></reset>
    <read-binary n="2" sfi="EF.CardSecurity" le="1" expect="9000"/>
  </control>

  <control id="bac-works">
    <purpose>With the right keys and challenge, BAC succeeds.</purpose>
    <given><perform procedure="select-application"/></given>
    <bac-challenge n="1" expect="9000"/>
    <bac-authenticate n="2" expect="9000"/>
  </control>

  <control id="sound-session">
    <purpose>Without the flaw, a session opens, and EF.COM can be selected and read in it.</purpose>
    <given><open/></given>
    <select n="1" file="EF.COM" expect="9000"/>
    <read-binary n="2" sfi="EF.COM" le="6" expect="9000"/>
  </control>
</suite>
