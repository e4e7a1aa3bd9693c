//! What columns and sheets are called, in many languages. Case, accents and spaces do not count.

use crate::files::import::field::{Field, Kind};

pub struct Names {
    /// Whole headers, the most telling first.
    pub whole: &'static str,
    /// Words that give the meaning to a longer header…
    pub parts: &'static str,
    /// …unless it also has one of these.
    pub unless: &'static str,
}

const NOT_A_COUNT: &str = "served total percent percentage pct id name type class phone number_of \
    address restored initially initial original max peak hours minutes critical priority medical comment account";

pub fn names(field: Field) -> Names {
    let (whole, parts, unless) = match field {
        Field::Id => (
            "spotid outageid incidentid eventid ticketid jobid workorderid workorder ticket \
             outagenumber incidentnumber eventnumber ticketnumber ticketno outageno incident \
             incidentreference incidentref outagereference incid teamid crewid depotid areaid identifier uid uuid guid globalid ref reference \
             code key kennung identifiant identificador código codice kod kimlik 識別子 管理番号 \
             番号 编号 編號 번호 연번 ид код номер no nr num number numéro nummer lp sıra sırano \
             № # osmid uniquekey",
            "id identifier ticket eventnumber outagenumber incidentnumber",
            "placemark",
        ),
        Field::Name => (
            "spotname teamname crewname depotname areaname sitename title label nom nombre nome \
             naam namn navn nimi nazwa název név nume denumire bezeichnung denominazione \
             denominación libellé ad adı isim nama tên название наименование имя назва όνομα \
             名称 名前 施設名 施設名称 名稱 이름 명칭 시설명 الاسم اسم שם team crew depot site \
             spot asset station facility place location address street adresse dirección \
             endereço indirizzo adres adress адрес 住所 所在地 地址 주소",
            "name nom nombre nome naam namn 名称",
            "source file user layer field folder de",
        ),
        Field::Lat => (
            "latitude latitud latitudine latitudes breitengrad breite geobreite breedtegraad \
             breddgrad breddegrad leveysaste szerokość šířka szélesség enlem lintang vĩđộ широта \
             πλάτος 緯度 北緯 纬度 위도 خطالعرض",
            "lat latitude latitud breite enlem широта szerokość 緯度 纬度 위도",
            "lon long lng longitude",
        ),
        Field::Lon => (
            "longitude long lng longitud longitudine longtitude längengrad laengengrad länge \
             laenge geolänge lengtegraad längdgrad lengdegrad pituusaste długość délka hosszúság \
             boylam bujur kinhđộ долгота довгота μήκος 経度 東経 经度 經度 경도 خطالطول",
            "lon long lng longitude longitud länge längengrad boylam долгота długość 経度 经度 \
             經度 경도",
            "lat latitude",
        ),
        Field::X => (
            "easting eastings east pointx xcoord coordx xcoordinate utmx utme rechtswert ostwert \
             öst",
            "x easting",
            "y",
        ),
        Field::Y => (
            "northing northings north pointy ycoord coordy ycoordinate utmy utmn hochwert \
             nordwert nord",
            "y northing",
            "x",
        ),
        Field::Position => (
            "latlon latlong latlng latitudelongitude lonlat lnglat longlat longitudelatitude \
             geopoint geopoint2d coordinates coords coordinate location geolocation gps point \
             wkt geometry geom thegeom shape geoshape outline polygon koordinaten koordinater \
             coordonnées coordenadas coordinate konum координаты 座標 緯度経度 坐标 좌표",
            "",
            "",
        ),
        Field::Work => (
            "repairtime worktime workduration repairduration repair servicetime timetorepair \
             torepair timeneeded jobtime effort labor labour estimatedrepairtime \
             estimatedduration estduration duration minutes mins hours hrs estimatedhours \
             esthours estimatedminutes reparaturzeit reparaturdauer arbeitszeit aufwand dauer \
             durée tempsderéparation duración tiempodereparación duração tempodereparo durata \
             duur reparatietijd reparationstid arbetstid varighet kesto czasnaprawy süre \
             onarımsüresi durasi длительность времяремонта 作業時間 修理時間 所要時間 復旧時間 \
             修复时间 维修时间 工时 작업시간",
            "repair work reparatur réparation reparación 作業時間 修理時間",
            "order id date cost type status start end code number no priority crew zone",
        ),
        Field::Customers => (
            "customersoutnow currentcustomersaffected customersaffected affectedcustomers custaffected custsaffected customersout custout \
             custsout impactedcustomers customersimpacted numcustomersout customerswithoutpower \
             estcustomers customercount numcustomers numberofcustomers custa custaval \
             metersaffected metersout numpeople peopleaffected affected impacted households \
             homes premises properties connections consumers people population numberout numout \
             kunden betroffenekunden haushalte clients nbclients foyers clientes \
             clientesafectados usuarios afectados clienti utenze klanten kunder asiakkaat \
             odbiorcy abone abonesayısı müşteri pelanggan потребители абоненты 停電軒数 停電戸数 \
             断水戸数 戸数 軒数 世帯数 顧客数 用户数 户数 가구수 고객수",
            "customer cust custs affected impacted households kunden kunder clients clientes \
             clienti klanten consumers consumidores usuarios homes abone потребител 戸数 軒数 \
             户数",
            NOT_A_COUNT,
        ),
        Field::After => (
            "afterall afterallof predecessors predecessor dependson depends dependencies \
             prerequisites waitsfor blockedby upstream fedby vorgänger nach après prédécesseurs \
             despuésde predecesores depoisde dopo efter после 先行 先行作業 前置任务",
            "predecessor",
            "any",
        ),
        Field::AfterAny => ("afteranyof afteroneof anyof", "", ""),
        Field::FedBy => (
            "upstream upstreamoutage upstreamoutageid upstreamid upstreamfault upstreamincident \
             upstreamevent upstreamticket parent parentid parentoutage parentoutageid \
             parentincident parentevent parentticket nestedunder suppliedby fedfrom vorgelagert \
             amont aguasarriba montante uppströms 上流",
            "",
            "",
        ),
        Field::On => (
            "line lineid linename linesection device deviceid devicename pipe pipeid pipename link \
             linkid element elementid protectivedevice operateddevice upstreamdevice switch fuse \
             recloser transformer valve conductor span segment leitung ligne conduite línea \
             tubería linha ledning линия 線路 管路",
            "line device pipe switch fuse transformer valve asset equipment facility",
            "type kind status count",
        ),
        Field::NotBefore => (
            "earliest earlieststart readytime accessiblefrom frühestens frühesterbeginn auplustôt \
             noantesde tidigast 着手可能",
            "",
            "",
        ),
        Field::Due => (
            "deadline duedate duetime dueby finishby latestfinish frist fällig échéance \
             datelimite fechalímite plazo prazo scadenza senast срок 期限 截止时间 기한",
            "deadline",
            "",
        ),
        Field::LatePenalty => ("penalty costperminutelate", "", ""),
        Field::Skill => (
            "skillneeded requiredskill skills trade crewtype qualifikation compétence habilidad \
             技能",
            "",
            "",
        ),
        Field::MaxTeams => ("mostteams maxcrews maximumteams", "", ""),
        Field::BlocksRoad => (
            "blockstheroad roadblocked blockingroad roadclosed blocking straßegesperrt \
             routebloquée 通行止め 道路閉塞",
            "",
            "",
        ),
        Field::Open => ("isopen active offen geöffnet ouvert abierto aberto öppen", "", ""),
        Field::Depot => (
            "depotid homedepot base homebase yard servicecenter station standort stützpunkt dépôt \
             depósito depå depo база 拠点 基地",
            "depot",
            "",
        ),
        Field::Area => ("areaid servicearea workarea einsatzgebiet 担当区域 担当エリア", "", ""),
        Field::AvailableFrom => (
            "available availableat arrives arrival ready readyat start starttime shiftstart \
             verfügbarab disponible 出動可能 arrive arriving arrivaldate arrivaltime eta startdate \
             firstday ankunft arrivée llegada ankomst 到着",
            "",
            "",
        ),
        Field::AvailableUntil => (
            "leaves leave leaving leavesat leaveby departs depart departure departuredate \
             departuretime availableto availabletill release released releasedate releasetime \
             demob demobilization demobilisation enddate verfügbarbis abreise départ salida \
             avresa 撤収",
            "",
            "",
        ),
        Field::WorkingHours => (
            "shift shifts shiftpattern shiftname shifthours shifttype workhours schicht poste \
             horaires turno horario skift vuoro zmiana vardiya смена 勤務 勤務時間 シフト 班次",
            "hours schedule pattern",
            "",
        ),
        // These come as a pair, which `shifts` finds.
        Field::ShiftFrom | Field::ShiftTo => ("", "", ""),
        Field::Rate => ("workrate pace productivity leistung", "", ""),
        Field::Skills => (
            "skill trades qualifications crewtype qualifikationen compétences habilidades 技能",
            "skills",
            "",
        ),
        Field::OffRoad => ("offtheroad", "", ""),
        Field::OnHold => ("hold", "", ""),
        Field::Notes => (
            "note comments comment remarks remark description desc details cmt bemerkung \
             bemerkungen beschreibung kommentar remarques commentaire notas observaciones \
             descripción observações descrição descrizione opmerkingen beskrivning uwagi opis \
             açıklama keterangan примечание описание 備考 説明 备注 備註 비고",
            "",
            "",
        ),
        Field::From => ("fromid origin originid source inputid von de desde från 出発地", "", ""),
        Field::To => {
            ("toid destination destinationid target targetid nach à hasta till 到着地", "", "")
        }
        Field::Minutes => (
            "traveltime drivetime time duration totaltime min mins seconds hours fahrzeit durée \
             tiempo 所要時間",
            "",
            "",
        ),
    };
    Names { whole, parts, unless }
}

/// Ids that a GIS may hand out anew with each export, and so the last choice.
pub const ROW_NUMBERS: &str = "objectid fid ogcfid gid oid cartodbid gmlid featureid recordid";

/// A column that tells what kind of damage it is.
pub const DAMAGE: Names = Names {
    whole: "damage damagetype kindofdamage typeofdamage damagegrade grading faulttype cause \
        outagecause severity equipment devicetype assettype category kind type schaden \
        schadensart ursache dommage causa daño tipo orsak typ hasar причина 被害種別 原因 種別",
    parts: "damage cause",
    unless: "id date cost",
};

/// Words in the name of a sheet or a file.
pub const KINDS: [(Kind, &str); 4] = [
    (
        Kind::Spots,
        "spots outages outage damage damages faults incidents repairs jobs schäden pannes 被害 停電",
    ),
    (
        Kind::Teams,
        "teams team crews crew roster trupps équipes equipos cuadrillas equipes squadre ekipler \
         бригады 班 作業班",
    ),
    (Kind::Depots, "depots depot yards warehouses stützpunkte depósitos depåer базы 拠点"),
    (
        Kind::Areas,
        "areas districts zones regions territories gebiete bezirke secteurs zonas områden районы \
         区域 エリア",
    ),
];
