<?xml version='1.0' encoding='utf-8'?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">
 <Description>
  <MeasurementUnit>pixel</MeasurementUnit>
  <sourceImageInformation>
   <fileName>card-2.png</fileName>
  </sourceImageInformation>
 </Description>
 <Layout>
  <Page ID="card" PHYSICAL_IMG_NR="1" WIDTH="1000" HEIGHT="600">
   <PrintSpace>
    <TextBlock ID="text">
     <TextLine>
      <String CONTENT="QK938" HPOS="44" VPOS="40" WIDTH="69" HEIGHT="28" />
      <String CONTENT=".M6" HPOS="127" VPOS="40" WIDTH="42" HEIGHT="28" />
      <String CONTENT="1979" HPOS="182" VPOS="40" WIDTH="55" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="Moorland" HPOS="99" VPOS="104" WIDTH="111" HEIGHT="28" />
      <String CONTENT="plants" HPOS="224" VPOS="104" WIDTH="83" HEIGHT="28" />
      <String CONTENT="and" HPOS="321" VPOS="104" WIDTH="42" HEIGHT="28" />
      <String CONTENT="their" HPOS="376" VPOS="104" WIDTH="69" HEIGHT="28" />
      <String CONTENT="uses" HPOS="459" VPOS="104" WIDTH="55" HEIGHT="28" />
      <String CONTENT="/" HPOS="529" VPOS="104" WIDTH="14" HEIGHT="28" />
      <String CONTENT="edited" HPOS="556" VPOS="104" WIDTH="83" HEIGHT="28" />
      <String CONTENT="by" HPOS="653" VPOS="104" WIDTH="28" HEIGHT="28" />
      <String CONTENT="Tobias" HPOS="695" VPOS="104" WIDTH="83" HEIGHT="28" />
      <String CONTENT="Quillon" HPOS="792" VPOS="104" WIDTH="97" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="and" HPOS="127" VPOS="136" WIDTH="42" HEIGHT="28" />
      <String CONTENT="Marit" HPOS="182" VPOS="136" WIDTH="69" HEIGHT="28" />
      <String CONTENT="Eskeland." HPOS="266" VPOS="136" WIDTH="125" HEIGHT="28" />
      <String CONTENT="—" HPOS="404" VPOS="136" WIDTH="14" HEIGHT="28" />
      <String CONTENT="London" HPOS="432" VPOS="136" WIDTH="83" HEIGHT="28" />
      <String CONTENT=";" HPOS="529" VPOS="136" WIDTH="14" HEIGHT="28" />
      <String CONTENT="New" HPOS="556" VPOS="136" WIDTH="42" HEIGHT="28" />
      <String CONTENT="York" HPOS="612" VPOS="136" WIDTH="55" HEIGHT="28" />
      <String CONTENT=":" HPOS="681" VPOS="136" WIDTH="14" HEIGHT="28" />
      <String CONTENT="Larchwood" HPOS="708" VPOS="136" WIDTH="125" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="Books" HPOS="127" VPOS="168" WIDTH="69" HEIGHT="28" />
      <String CONTENT=";" HPOS="210" VPOS="168" WIDTH="14" HEIGHT="28" />
      <String CONTENT="Toronto" HPOS="238" VPOS="168" WIDTH="97" HEIGHT="28" />
      <String CONTENT=":" HPOS="349" VPOS="168" WIDTH="14" HEIGHT="28" />
      <String CONTENT="Birchbark" HPOS="376" VPOS="168" WIDTH="125" HEIGHT="28" />
      <String CONTENT="House," HPOS="515" VPOS="168" WIDTH="83" HEIGHT="28" />
      <String CONTENT="c1979." HPOS="612" VPOS="168" WIDTH="83" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="ix," HPOS="155" VPOS="200" WIDTH="42" HEIGHT="28" />
      <String CONTENT="330" HPOS="210" VPOS="200" WIDTH="42" HEIGHT="28" />
      <String CONTENT="p.," HPOS="266" VPOS="200" WIDTH="42" HEIGHT="28" />
      <String CONTENT="[16]" HPOS="321" VPOS="200" WIDTH="55" HEIGHT="28" />
      <String CONTENT="p." HPOS="390" VPOS="200" WIDTH="28" HEIGHT="28" />
      <String CONTENT="of" HPOS="432" VPOS="200" WIDTH="28" HEIGHT="28" />
      <String CONTENT="plates" HPOS="473" VPOS="200" WIDTH="83" HEIGHT="28" />
      <String CONTENT=":" HPOS="570" VPOS="200" WIDTH="14" HEIGHT="28" />
      <String CONTENT="col." HPOS="598" VPOS="200" WIDTH="55" HEIGHT="28" />
      <String CONTENT="ill." HPOS="667" VPOS="200" WIDTH="55" HEIGHT="28" />
      <String CONTENT=";" HPOS="736" VPOS="200" WIDTH="14" HEIGHT="28" />
      <String CONTENT="26" HPOS="764" VPOS="200" WIDTH="28" HEIGHT="28" />
      <String CONTENT="cm." HPOS="805" VPOS="200" WIDTH="42" HEIGHT="28" />
      <String CONTENT="+" HPOS="861" VPOS="200" WIDTH="14" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="1" HPOS="127" VPOS="232" WIDTH="14" HEIGHT="28" />
      <String CONTENT="folded" HPOS="155" VPOS="232" WIDTH="83" HEIGHT="28" />
      <String CONTENT="map." HPOS="252" VPOS="232" WIDTH="55" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="ISBN" HPOS="155" VPOS="296" WIDTH="55" HEIGHT="28" />
      <String CONTENT="0-7312-4410-9" HPOS="224" VPOS="296" WIDTH="180" HEIGHT="28" />
      <String CONTENT=":" HPOS="418" VPOS="296" WIDTH="14" HEIGHT="28" />
      <String CONTENT="$24.95" HPOS="445" VPOS="296" WIDTH="83" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="ISBN" HPOS="155" VPOS="328" WIDTH="55" HEIGHT="28" />
      <String CONTENT="0-7312-4411-7" HPOS="224" VPOS="328" WIDTH="180" HEIGHT="28" />
      <String CONTENT="(pbk.)" HPOS="418" VPOS="328" WIDTH="83" HEIGHT="28" />
      <String CONTENT=":" HPOS="515" VPOS="328" WIDTH="14" HEIGHT="28" />
      <String CONTENT="$9.95" HPOS="542" VPOS="328" WIDTH="69" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="1." HPOS="155" VPOS="392" WIDTH="28" HEIGHT="28" />
      <String CONTENT="Moor" HPOS="196" VPOS="392" WIDTH="55" HEIGHT="28" />
      <String CONTENT="plants--Congresses." HPOS="266" VPOS="392" WIDTH="263" HEIGHT="28" />
      <String CONTENT="I." HPOS="542" VPOS="392" WIDTH="28" HEIGHT="28" />
      <String CONTENT="Quillon," HPOS="584" VPOS="392" WIDTH="111" HEIGHT="28" />
      <String CONTENT="Tobias," HPOS="708" VPOS="392" WIDTH="97" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="1921-1990." HPOS="127" VPOS="424" WIDTH="138" HEIGHT="28" />
      <String CONTENT="II." HPOS="279" VPOS="424" WIDTH="42" HEIGHT="28" />
      <String CONTENT="Eskeland," HPOS="335" VPOS="424" WIDTH="125" HEIGHT="28" />
      <String CONTENT="Marit." HPOS="473" VPOS="424" WIDTH="83" HEIGHT="28" />
     </TextLine>
    </TextBlock>
   </PrintSpace>
  </Page>
 </Layout>
</alto>
