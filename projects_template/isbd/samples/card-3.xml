<?xml version='1.0' encoding='utf-8'?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">
 <Description>
  <MeasurementUnit>pixel</MeasurementUnit>
  <sourceImageInformation>
   <fileName>card-3.png</fileName>
  </sourceImageInformation>
 </Description>
 <Layout>
  <Page ID="card" PHYSICAL_IMG_NR="1" WIDTH="1000" HEIGHT="600">
   <PrintSpace>
    <TextBlock ID="text">
     <TextLine>
      <String CONTENT="PQ2662" HPOS="44" VPOS="40" WIDTH="83" HEIGHT="28" />
      <String CONTENT=".A9" HPOS="141" VPOS="40" WIDTH="42" HEIGHT="28" />
      <String CONTENT="1976" HPOS="196" VPOS="40" WIDTH="55" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="Valcourbe," HPOS="99" VPOS="104" WIDTH="138" HEIGHT="28" />
      <String CONTENT="Étienne" HPOS="252" VPOS="104" WIDTH="97" HEIGHT="28" />
      <String CONTENT="de," HPOS="362" VPOS="104" WIDTH="42" HEIGHT="28" />
      <String CONTENT="1902-1971." HPOS="418" VPOS="104" WIDTH="138" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="L'horloger" HPOS="155" VPOS="136" WIDTH="138" HEIGHT="28" />
      <String CONTENT="des" HPOS="307" VPOS="136" WIDTH="42" HEIGHT="28" />
      <String CONTENT="marées" HPOS="362" VPOS="136" WIDTH="83" HEIGHT="28" />
      <String CONTENT=":" HPOS="459" VPOS="136" WIDTH="14" HEIGHT="28" />
      <String CONTENT="roman" HPOS="487" VPOS="136" WIDTH="69" HEIGHT="28" />
      <String CONTENT="/" HPOS="570" VPOS="136" WIDTH="14" HEIGHT="28" />
      <String CONTENT="Étienne" HPOS="598" VPOS="136" WIDTH="97" HEIGHT="28" />
      <String CONTENT="de" HPOS="708" VPOS="136" WIDTH="28" HEIGHT="28" />
      <String CONTENT="Valcourbe." HPOS="750" VPOS="136" WIDTH="138" HEIGHT="28" />
      <String CONTENT="-" HPOS="902" VPOS="136" WIDTH="14" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="Nantes" HPOS="127" VPOS="168" WIDTH="83" HEIGHT="28" />
      <String CONTENT=":" HPOS="224" VPOS="168" WIDTH="14" HEIGHT="28" />
      <String CONTENT="Éditions" HPOS="252" VPOS="168" WIDTH="111" HEIGHT="28" />
      <String CONTENT="du" HPOS="376" VPOS="168" WIDTH="28" HEIGHT="28" />
      <String CONTENT="Cormoran," HPOS="418" VPOS="168" WIDTH="125" HEIGHT="28" />
      <String CONTENT="1976" HPOS="556" VPOS="168" WIDTH="55" HEIGHT="28" />
      <String CONTENT="(Rezé" HPOS="625" VPOS="168" WIDTH="69" HEIGHT="28" />
      <String CONTENT=":" HPOS="708" VPOS="168" WIDTH="14" HEIGHT="28" />
      <String CONTENT="Impr." HPOS="736" VPOS="168" WIDTH="69" HEIGHT="28" />
      <String CONTENT="Gaudinel)" HPOS="819" VPOS="168" WIDTH="125" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="187" HPOS="155" VPOS="200" WIDTH="42" HEIGHT="28" />
      <String CONTENT="p." HPOS="210" VPOS="200" WIDTH="28" HEIGHT="28" />
      <String CONTENT=";" HPOS="252" VPOS="200" WIDTH="14" HEIGHT="28" />
      <String CONTENT="19" HPOS="279" VPOS="200" WIDTH="28" HEIGHT="28" />
      <String CONTENT="cm." HPOS="321" VPOS="200" WIDTH="42" HEIGHT="28" />
      <String CONTENT="-" HPOS="376" VPOS="200" WIDTH="14" HEIGHT="28" />
      <String CONTENT="(Collection" HPOS="404" VPOS="200" WIDTH="152" HEIGHT="28" />
      <String CONTENT="Estuaire" HPOS="570" VPOS="200" WIDTH="111" HEIGHT="28" />
      <String CONTENT=";" HPOS="695" VPOS="200" WIDTH="14" HEIGHT="28" />
      <String CONTENT="12)" HPOS="722" VPOS="200" WIDTH="42" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="ISBN" HPOS="155" VPOS="264" WIDTH="55" HEIGHT="28" />
      <String CONTENT="2-85917-004-9" HPOS="224" VPOS="264" WIDTH="180" HEIGHT="28" />
      <String CONTENT=":" HPOS="418" VPOS="264" WIDTH="14" HEIGHT="28" />
      <String CONTENT="32" HPOS="445" VPOS="264" WIDTH="28" HEIGHT="28" />
      <String CONTENT="F" HPOS="487" VPOS="264" WIDTH="14" HEIGHT="28" />
     </TextLine>
     <TextLine>
      <String CONTENT="I." HPOS="155" VPOS="328" WIDTH="28" HEIGHT="28" />
      <String CONTENT="Title." HPOS="196" VPOS="328" WIDTH="83" HEIGHT="28" />
     </TextLine>
    </TextBlock>
   </PrintSpace>
  </Page>
 </Layout>
</alto>
