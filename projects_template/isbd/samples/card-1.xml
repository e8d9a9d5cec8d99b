<?xml version='1.0' encoding='utf-8'?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">
 <Description>
  <MeasurementUnit>pixel</MeasurementUnit>
  <sourceImageInformation>
   <fileName>card-1.png</fileName>
  </sourceImageInformation>
 </Description>
 <Layout>
  <Page ID="card" PHYSICAL_IMG_NR="1" WIDTH="1000" HEIGHT="600">
   <PrintSpace>
    <TextBlock ID="text">
     <TextLine>
      <String CONTENT="VM465" HPOS="44" VPOS="40" WIDTH="69" HEIGHT="28" />
      <String CONTENT=".H37" HPOS="127" VPOS="40" WIDTH="55" HEIGHT="28" />
      <String CONTENT="1981" HPOS="196" VPOS="40" WIDTH="55" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="Harkaway," HPOS="99" VPOS="104" WIDTH="125" HEIGHT="28" />
      <String CONTENT="Imogen" HPOS="238" VPOS="104" WIDTH="83" HEIGHT="28" />
      <String CONTENT="R." HPOS="335" VPOS="104" WIDTH="28" HEIGHT="28" />
      <String CONTENT="(Imogen" HPOS="376" VPOS="104" WIDTH="97" HEIGHT="28" />
      <String CONTENT="Rose)," HPOS="487" VPOS="104" WIDTH="83" HEIGHT="28" />
      <String CONTENT="1934-" HPOS="584" VPOS="104" WIDTH="69" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="The" HPOS="155" VPOS="136" WIDTH="42" HEIGHT="28" />
      <String CONTENT="tide" HPOS="210" VPOS="136" WIDTH="55" HEIGHT="28" />
      <String CONTENT="mills" HPOS="279" VPOS="136" WIDTH="69" HEIGHT="28" />
      <String CONTENT="of" HPOS="362" VPOS="136" WIDTH="28" HEIGHT="28" />
      <String CONTENT="the" HPOS="404" VPOS="136" WIDTH="42" HEIGHT="28" />
      <String CONTENT="eastern" HPOS="459" VPOS="136" WIDTH="97" HEIGHT="28" />
      <String CONTENT="creeks" HPOS="570" VPOS="136" WIDTH="83" HEIGHT="28" />
      <String CONTENT=":" HPOS="667" VPOS="136" WIDTH="14" HEIGHT="28" />
      <String CONTENT="a" HPOS="695" VPOS="136" WIDTH="14" HEIGHT="28" />
      <String CONTENT="survey" HPOS="722" VPOS="136" WIDTH="83" HEIGHT="28" />
      <String CONTENT="/" HPOS="819" VPOS="136" WIDTH="14" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="Imogen" HPOS="127" VPOS="168" WIDTH="83" HEIGHT="28" />
      <String CONTENT="R." HPOS="224" VPOS="168" WIDTH="28" HEIGHT="28" />
      <String CONTENT="Harkaway" HPOS="266" VPOS="168" WIDTH="111" HEIGHT="28" />
      <String CONTENT=";" HPOS="390" VPOS="168" WIDTH="14" HEIGHT="28" />
      <String CONTENT="with" HPOS="418" VPOS="168" WIDTH="55" HEIGHT="28" />
      <String CONTENT="drawings" HPOS="487" VPOS="168" WIDTH="111" HEIGHT="28" />
      <String CONTENT="by" HPOS="612" VPOS="168" WIDTH="28" HEIGHT="28" />
      <String CONTENT="Colin" HPOS="653" VPOS="168" WIDTH="69" HEIGHT="28" />
      <String CONTENT="Pennyfeather." HPOS="736" VPOS="168" WIDTH="180" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="--" HPOS="127" VPOS="200" WIDTH="28" HEIGHT="28" />
      <String CONTENT="2nd" HPOS="169" VPOS="200" WIDTH="42" HEIGHT="28" />
      <String CONTENT="ed.," HPOS="224" VPOS="200" WIDTH="55" HEIGHT="28" />
      <String CONTENT="rev." HPOS="293" VPOS="200" WIDTH="55" HEIGHT="28" />
      <String CONTENT="--" HPOS="362" VPOS="200" WIDTH="28" HEIGHT="28" />
      <String CONTENT="Ipswich" HPOS="404" VPOS="200" WIDTH="97" HEIGHT="28" />
      <String CONTENT=":" HPOS="515" VPOS="200" WIDTH="14" HEIGHT="28" />
      <String CONTENT="Saltings" HPOS="542" VPOS="200" WIDTH="111" HEIGHT="28" />
      <String CONTENT="Press," HPOS="667" VPOS="200" WIDTH="83" HEIGHT="28" />
      <String CONTENT="1981." HPOS="764" VPOS="200" WIDTH="69" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="xii," HPOS="155" VPOS="232" WIDTH="55" HEIGHT="28" />
      <String CONTENT="214" HPOS="224" VPOS="232" WIDTH="42" HEIGHT="28" />
      <String CONTENT="p." HPOS="279" VPOS="232" WIDTH="28" HEIGHT="28" />
      <String CONTENT=":" HPOS="321" VPOS="232" WIDTH="14" HEIGHT="28" />
      <String CONTENT="ill.," HPOS="349" VPOS="232" WIDTH="69" HEIGHT="28" />
      <String CONTENT="maps" HPOS="432" VPOS="232" WIDTH="55" HEIGHT="28" />
      <String CONTENT=";" HPOS="501" VPOS="232" WIDTH="14" HEIGHT="28" />
      <String CONTENT="24" HPOS="529" VPOS="232" WIDTH="28" HEIGHT="28" />
      <String CONTENT="cm." HPOS="570" VPOS="232" WIDTH="42" HEIGHT="28" />
      <String CONTENT="--" HPOS="625" VPOS="232" WIDTH="28" HEIGHT="28" />
      <String CONTENT="(Studies" HPOS="667" VPOS="232" WIDTH="111" HEIGHT="28" />
      <String CONTENT="in" HPOS="792" VPOS="232" WIDTH="28" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="rural" HPOS="127" VPOS="264" WIDTH="69" HEIGHT="28" />
      <String CONTENT="industry" HPOS="210" VPOS="264" WIDTH="111" HEIGHT="28" />
      <String CONTENT=";" HPOS="335" VPOS="264" WIDTH="14" HEIGHT="28" />
      <String CONTENT="no." HPOS="362" VPOS="264" WIDTH="42" HEIGHT="28" />
      <String CONTENT="7)" HPOS="418" VPOS="264" WIDTH="28" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="Includes" HPOS="155" VPOS="328" WIDTH="111" HEIGHT="28" />
      <String CONTENT="index." HPOS="279" VPOS="328" WIDTH="83" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="Bibliography:" HPOS="155" VPOS="360" WIDTH="180" HEIGHT="28" />
      <String CONTENT="p." HPOS="349" VPOS="360" WIDTH="28" HEIGHT="28" />
      <String CONTENT="201-208." HPOS="390" VPOS="360" WIDTH="111" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="ISBN" HPOS="155" VPOS="392" WIDTH="55" HEIGHT="28" />
      <String CONTENT="0-9507312-1-8" HPOS="224" VPOS="392" WIDTH="180" HEIGHT="28" />
      <String CONTENT="(pbk.)" HPOS="418" VPOS="392" WIDTH="83" HEIGHT="28" />
      <String CONTENT=":" HPOS="515" VPOS="392" WIDTH="14" HEIGHT="28" />
      <String CONTENT="£6.50" HPOS="542" VPOS="392" WIDTH="69" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="1." HPOS="155" VPOS="456" WIDTH="28" HEIGHT="28" />
      <String CONTENT="Tide" HPOS="196" VPOS="456" WIDTH="55" HEIGHT="28" />
      <String CONTENT="mills--England--History--19th" HPOS="266" VPOS="456" WIDTH="401" HEIGHT="28" />
      <String CONTENT="century." HPOS="681" VPOS="456" WIDTH="111" HEIGHT="28" />
      <String CONTENT="2." HPOS="805" VPOS="456" WIDTH="28" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="Water-power." HPOS="127" VPOS="488" WIDTH="166" HEIGHT="28" />
      <String CONTENT="I." HPOS="307" VPOS="488" WIDTH="28" HEIGHT="28" />
      <String CONTENT="Pennyfeather," HPOS="349" VPOS="488" WIDTH="180" HEIGHT="28" />
      <String CONTENT="Colin." HPOS="542" VPOS="488" WIDTH="83" HEIGHT="28" />
      <String CONTENT="II." HPOS="639" VPOS="488" WIDTH="42" HEIGHT="28" />
      <String CONTENT="Title." HPOS="695" VPOS="488" WIDTH="83" HEIGHT="28" />
      <String CONTENT="III." HPOS="792" VPOS="488" WIDTH="55" HEIGHT="28" />
      <String CONTENT="Series." HPOS="861" VPOS="488" WIDTH="97" HEIGHT="28" />
     </TextLine>
    </TextBlock>
   </PrintSpace>
  </Page>
 </Layout>
</alto>
