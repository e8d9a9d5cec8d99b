<?xml version='1.0' encoding='utf-8'?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">
 <Description>
  <MeasurementUnit>pixel</MeasurementUnit>
  <sourceImageInformation>
   <fileName>card-4.png</fileName>
  </sourceImageInformation>
 </Description>
 <Layout>
  <Page ID="card" PHYSICAL_IMG_NR="1" WIDTH="1000" HEIGHT="600">
   <PrintSpace>
    <TextBlock ID="text">
     <TextLine>
      <String CONTENT="TX715" HPOS="44" VPOS="40" WIDTH="69" HEIGHT="28" />
      <String CONTENT=".P4" HPOS="127" VPOS="40" WIDTH="42" HEIGHT="28" />
      <String CONTENT="1980" HPOS="182" VPOS="40" WIDTH="55" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="Pellingham," HPOS="99" VPOS="104" WIDTH="152" HEIGHT="28" />
      <String CONTENT="Dora." HPOS="266" VPOS="104" WIDTH="69" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="Cooking" HPOS="155" VPOS="136" WIDTH="97" HEIGHT="28" />
      <String CONTENT="for" HPOS="266" VPOS="136" WIDTH="42" HEIGHT="28" />
      <String CONTENT="a" HPOS="321" VPOS="136" WIDTH="14" HEIGHT="28" />
      <String CONTENT="lighthouse" HPOS="349" VPOS="136" WIDTH="138" HEIGHT="28" />
      <String CONTENT="/" HPOS="501" VPOS="136" WIDTH="14" HEIGHT="28" />
      <String CONTENT="Dora" HPOS="529" VPOS="136" WIDTH="55" HEIGHT="28" />
      <String CONTENT="Pellingham." HPOS="598" VPOS="136" WIDTH="152" HEIGHT="28" />
      <String CONTENT="--" HPOS="764" VPOS="136" WIDTH="28" HEIGHT="28" />
      <String CONTENT="Penzance" HPOS="805" VPOS="136" WIDTH="111" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT=":" HPOS="127" VPOS="168" WIDTH="14" HEIGHT="28" />
      <String CONTENT="Lantern" HPOS="155" VPOS="168" WIDTH="97" HEIGHT="28" />
      <String CONTENT="Press," HPOS="266" VPOS="168" WIDTH="83" HEIGHT="28" />
      <String CONTENT="1980." HPOS="362" VPOS="168" WIDTH="69" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="120" HPOS="155" VPOS="200" WIDTH="42" HEIGHT="28" />
      <String CONTENT="p." HPOS="210" VPOS="200" WIDTH="28" HEIGHT="28" />
      <String CONTENT=";" HPOS="252" VPOS="200" WIDTH="14" HEIGHT="28" />
      <String CONTENT="21" HPOS="279" VPOS="200" WIDTH="28" HEIGHT="28" />
      <String CONTENT="cm." HPOS="321" VPOS="200" WIDTH="42" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="ISBN" HPOS="155" VPOS="264" WIDTH="55" HEIGHT="28" />
      <String CONTENT="0-9506644-0-6" HPOS="224" VPOS="264" WIDTH="180" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="1." HPOS="155" VPOS="328" WIDTH="28" HEIGHT="28" />
      <String CONTENT="Cookery," HPOS="196" VPOS="328" WIDTH="111" HEIGHT="28" />
      <String CONTENT="English." HPOS="321" VPOS="328" WIDTH="111" HEIGHT="28" />
      <String CONTENT="I." HPOS="445" VPOS="328" WIDTH="28" HEIGHT="28" />
      <String CONTENT="Title." HPOS="487" VPOS="328" WIDTH="83" HEIGHT="28" />
     </TextLine>
    </TextBlock>
   </PrintSpace>
  </Page>
 </Layout>
</alto>
