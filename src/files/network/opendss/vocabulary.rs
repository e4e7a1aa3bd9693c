//! The commands, classes and properties of OpenDSS.
//!
//! Each list is in the order that OpenDSS has, which settles what an abbreviation and a value
//! without a name mean.

use std::collections::HashMap;
use std::sync::LazyLock;

pub struct Names {
    list: Vec<&'static str>,
    numbers: HashMap<&'static str, usize>,
}

impl Names {
    fn new(lists: &[&'static str]) -> Self {
        let list: Vec<_> = lists.iter().flat_map(|list| list.split_whitespace()).collect();
        Self { numbers: list.iter().copied().zip(0..).collect(), list }
    }

    /// The name itself, or else the first that it abbreviates.
    pub fn number(&self, name: &str) -> Option<usize> {
        let name = Some(name.to_ascii_lowercase()).filter(|name| !name.is_empty())?;
        let abbreviated = || self.list.iter().position(|known| known.starts_with(&name));
        let with_sign = || self.numbers.get(&*format!("%{}", name.strip_prefix("pct")?)).copied();
        self.numbers.get(name.as_str()).copied().or_else(abbreviated).or_else(with_sign)
    }

    pub fn get(&self, number: usize) -> Option<&'static str> {
        self.list.get(number).copied()
    }

    pub fn find(&self, name: &str) -> Option<&'static str> {
        self.get(self.number(name)?)
    }
}

pub static COMMANDS: LazyLock<Names> = LazyLock::new(|| {
    Names::new(&["new edit more m ~ select save show solve enable disable plot reset compile set \
        dump open close redirect help quit ? next panel sample clear about calcvoltagebases \
        setkvbase buildy get init export fileedit voltages currents powers seqvoltages seqcurrents \
        seqpowers losses phaselosses cktlosses allocateloads formedit totals capacity classes \
        userclasses zsc zsc10 zscrefresh ysc puvoltages varvalues varnames buscoords makebuslist \
        makeposseq reduce interpolate alignfile top rotate vdiff summary distribute di_plot \
        comparecases yearlycurves cd visualize closedi doscmd estimate reconductor _initsnap \
        _solvenocontrol _samplecontrols _docontrolactions _showcontrolqueue _solvedirect \
        _solvepflow addbusmarker uuids setloadandgenkv cvrtloadshapes nodediff rephase setbusxy \
        updatestorage obfuscate latlongcoords batchedit pstcalc variable reprocessbuses \
        clearbusmarkers relcalc var cleanup finishtimestep nodelist connect disconnect remove \
        calcincmatrix calcincmatrix_o refine_buslevels calclaplacian exportoverloads \
        exportvviolations zsc012 allpceatbus allpdeatbus totalpowers giscoords clearall comhelp \
        newactor wait solveall abort clone addmarker guids"])
});

/// The options of `Set`, as far as the last one that matters.
pub static OPTIONS: LazyLock<Names> = LazyLock::new(|| {
    Names::new(&["type element hour sec year frequency stepsize mode random number time class \
        object circuit editor tolerance maxiterations h loadmodel loadmult normvminpu normvmaxpu \
        emergvminpu emergvmaxpu %mean %stddev ldcurve %growth genkw genpf capkvar addtype \
        allowduplicates zonelock ueweight lossweight ueregs lossregs voltagebases algorithm \
        trapezoidal autobuslist controlmode tracecontrol genmult defaultdaily defaultyearly \
        allocationfactors cktmodel pricesignal pricecurve terminal basefrequency harmonics \
        maxcontroliter bus datapath"])
});

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Line,
    Transformer,
    AutoTrans,
    Reactor,
    Capacitor,
    Upfc,
    Fault,
    Vsource,
    Load,
    SwtControl,
    Fuse,
    Recloser,
    Relay,
    RegControl,
    LineCode,
    LineGeometry,
    LineSpacing,
    XfmrCode,
}

const RATED: &str = "normamps emergamps faultrate pctperm repair basefreq enabled like";
const CONVERTING: &str = "spectrum basefreq enabled like";
const CONTROLLING: &str = "basefreq enabled like";
const PROTECTING: &str = "monitoredobj monitoredterm switchedobj switchedterm";
const THERMAL: &str = "xscarray thermal n m flrise hsrise %loadloss %noloadloss normhkva emerghkva";

#[rustfmt::skip]
const CLASSES: [(Class, &str, &[&str]); 18] = [
    (Class::Line, "Line", &[
        "bus1 bus2 linecode length phases r1 x1 r0 x0 c1 c0 rmatrix xmatrix cmatrix switch rg xg \
         rho geometry units spacing wires earthmodel cncables tscables b1 b0 seasons ratings \
         linetype", RATED, "epsrmedium heightoffset heightunit conductors",
    ]),
    (Class::Transformer, "Transformer", &[
        "phases windings wdg bus conn kv kva tap %r rneut xneut buses conns kvs kvas taps xhl xht \
         xlt", THERMAL, "sub maxtap mintap numtaps subname %imag ppm_antifloat %rs bank xfmrcode \
         xrconst x12 x13 x23 leadlag wdgcurrents core rdcohms seasons ratings", RATED,
    ]),
    (Class::AutoTrans, "AutoTrans", &[
        "phases windings wdg bus conn kv kva tap %r rdcohms core buses conns kvs kvas taps xhx xht \
         xxt", THERMAL, "sub maxtap mintap numtaps subname %imag ppm_antifloat %rs bank xfmrcode \
         xrconst leadlag wdgcurrents", RATED,
    ]),
    (Class::Reactor, "Reactor", &[
        "bus1 bus2 phases kvar kv conn rmatrix xmatrix parallel r x rp z1 z2 z0 z rcurve lcurve \
         lmh", RATED,
    ]),
    (Class::Capacitor, "Capacitor", &[
        "bus1 bus2 phases kvar kv conn cmatrix cuf r xl harm numsteps states", RATED,
    ]),
    (Class::Upfc, "UPFC", &[
        "bus1 bus2 refkv pf frequency phases xs tol1 mode vpqmax losscurve vhlimit vllimit climit \
         refkv2 kvarlimit element", CONVERTING,
    ]),
    (Class::Fault, "Fault", &["bus1 bus2 phases r %stddev gmatrix ontime temporary minamps", RATED]),
    (Class::Vsource, "Vsource", &[
        "bus1 basekv pu angle frequency phases mvasc3 mvasc1 x1r1 x0r0 isc3 isc1 r1 x1 r0 x0 \
         scantype sequence bus2 z1 z0 z2 puz1 puz0 puz2 basemva yearly daily duty model puzideal",
        CONVERTING,
    ]),
    (Class::Load, "Load", &[
        "phases bus1 kv kw pf model yearly daily duty growth conn kvar rneut xneut status class \
         vminpu vmaxpu vminnorm vminemerg xfkva allocationfactor kva %mean %stddev cvrwatts \
         cvrvars kwh kwhdays cfactor cvrcurve numcust zipv %seriesrl relweight vlowpu puxharm \
         xrharm", CONVERTING,
    ]),
    (Class::SwtControl, "SwtControl", &[
        "switchedobj switchedterm action lock delay normal state reset", CONTROLLING,
    ]),
    (Class::Fuse, "Fuse", &[
        PROTECTING, "fusecurve ratedcurrent delay action normal state", CONTROLLING,
    ]),
    (Class::Recloser, "Recloser", &[
        PROTECTING, "numfast phasefast phasedelayed groundfast grounddelayed phasetrip groundtrip \
         phaseinst groundinst reset shots recloseintervals delay action tdphfast tdgrfast \
         tdphdelayed tdgrdelayed normal state", CONTROLLING,
    ]),
    (Class::Relay, "Relay", &[
        PROTECTING, "type phasecurve groundcurve phasetrip groundtrip tdphase tdground phaseinst \
         groundinst reset shots recloseintervals delay overvoltcurve undervoltcurve kvbase \
         47%pickup 46baseamps 46%pickup 46isqt variable overtrip undertrip breakertime action \
         z1mag z1ang z0mag z0ang mphase mground eventlog debugtrace distreverse normal state",
        CONTROLLING,
    ]),
    (Class::RegControl, "RegControl", &["transformer"]),
    (Class::LineCode, "LineCode", &["nphases", "like"]),
    (Class::LineGeometry, "LineGeometry", &["nconds nphases", "like"]),
    (Class::LineSpacing, "LineSpacing", &["nconds nphases", "like"]),
    (Class::XfmrCode, "XfmrCode", &["phases windings", "like"]),
];

/// These neither join buses, nor supply or count customers.
const WITHOUT_EFFECT: &str = "loadshape tshape priceshape xycurve growthshape tcc_curve spectrum \
    wiredata cndata tsdata isource vccs capcontrol dynamicexp generator gendispatcher storage \
    storagecontroller pvsystem upfccontrol espvlcontrol indmach012 gicsource invcontrol \
    expcontrol monitor energymeter sensor fmonitor windgen generic5";

static PROPERTIES: LazyLock<Vec<Names>> =
    LazyLock::new(|| CLASSES.iter().map(|(_, _, lists)| Names::new(lists)).collect());

pub fn is_without_effect(class: &str) -> bool {
    WITHOUT_EFFECT.split_whitespace().any(|known| known.eq_ignore_ascii_case(class))
}

impl Class {
    pub fn named(name: &str) -> Option<Self> {
        CLASSES.iter().find(|(_, known, _)| known.eq_ignore_ascii_case(name)).map(|it| it.0)
    }

    pub fn name(self) -> &'static str {
        CLASSES[self as usize].1
    }

    pub fn properties(self) -> &'static Names {
        &PROPERTIES[self as usize]
    }

    /// For these, every property is listed, so that an unknown one is a mistake.
    pub fn has_buses(self) -> bool {
        (self as usize) <= Self::Load as usize
    }

    /// Only the first properties of these are listed, so a later value may take a wrong name.
    pub fn is_listed_in_part(self) -> bool {
        (self as usize) >= Self::RegControl as usize
    }

    pub fn has_windings(self) -> bool {
        matches!(self, Self::Transformer | Self::AutoTrans)
    }
}
