use crate::{Methods, Pipeline, Preset, StepLengthMethod, StepMethod, WalkingMethod};
use gait_core::{
    Body, Error, Placement, Result, Side, StepDetector, StepLengthModel, WalkingDetector,
};
use gait_detect::{
    BandPassParams, BandPassSteps, GyroSteps, LegParams, LegSteps, LegWalking, PitchSteps,
    SwingAxis, TrunkSteps, TrunkWalking,
};
use gait_spatiotemporal::{HarmonicPendulum, IntegratedPendulum, StatureRatio};
use std::{collections::BTreeMap, fmt, sync::Arc};

/// By default a window lasts this many margins, so that they add a tenth to the work, within bounds
/// that keep it in the CPU's cache.
const MARGINS_PER_WINDOW: f64 = 20.0;
const MIN_DEFAULT_WINDOW_S: f64 = 300.0;
const MAX_DEFAULT_WINDOW_S: f64 = 1200.0;

/// Chooses the stages of a [`Pipeline`]. What is not chosen is the placement's default.
#[must_use]
#[derive(Clone)]
pub struct PipelineBuilder {
    placement: Placement,
    body: Body,
    methods: Methods,
    preset: Option<Preset>,
    window_s: Option<u32>,
    leg: LegParams,
    swing_axes: BTreeMap<Side, SwingAxis>,
    #[cfg(feature = "crnn")]
    crnn: Option<gait_ml::CrnnWalking>,
    walking: Option<Arc<dyn WalkingDetector>>,
    steps: Option<Arc<dyn StepDetector>>,
    step_length: Option<Arc<dyn StepLengthModel>>,
}

impl PipelineBuilder {
    pub(crate) fn new(placement: Placement) -> Self {
        Self {
            placement,
            body: Body::default(),
            methods: Methods::default(),
            preset: None,
            window_s: None,
            leg: LegParams::default(),
            swing_axes: BTreeMap::new(),
            #[cfg(feature = "crnn")]
            crnn: None,
            walking: None,
            steps: None,
            step_length: None,
        }
    }

    /// The wearer's size, which lengths and speeds need.
    pub fn body(self, body: Body) -> Self {
        Self { body, ..self }
    }

    /// Built-in methods, by name.
    pub fn methods(self, methods: Methods) -> Self {
        Self { methods, ..self }
    }

    /// The walking method with its parameters. It must agree with any that [`methods`](Self::methods) names.
    pub fn preset(self, preset: Preset) -> Self {
        Self { preset: Some(preset), ..self }
    }

    /// The `crnn` walking method with this model, in place of the one that ships.
    #[cfg(feature = "crnn")]
    pub fn crnn(self, model: gait_ml::CrnnWalking) -> Self {
        Self { crnn: Some(model), ..self }
    }

    /// The sensor axis about which a leg swings forward. By default it is found from the motion.
    pub fn swing_axis(mut self, axis: SwingAxis) -> Self {
        self.leg.swing_axis = Some(axis);
        self
    }

    /// As [`swing_axis`](Self::swing_axis), which it overrides, for one leg only.
    pub fn swing_axis_of(mut self, side: Side, axis: SwingAxis) -> Self {
        self.swing_axes.insert(side, axis);
        self
    }

    /// A walking detector of your own. It overrides [`methods`](Self::methods) and [`preset`](Self::preset).
    pub fn walking_detector(self, detector: impl WalkingDetector + 'static) -> Self {
        Self { walking: Some(Arc::new(detector)), ..self }
    }

    /// A step detector of your own. It overrides [`methods`](Self::methods).
    pub fn step_detector(self, detector: impl StepDetector + 'static) -> Self {
        Self { steps: Some(Arc::new(detector)), ..self }
    }

    /// A model of step length of your own. It overrides [`methods`](Self::methods).
    pub fn step_length(self, model: impl StepLengthModel + 'static) -> Self {
        Self { step_length: Some(Arc::new(model)), ..self }
    }

    /// How many seconds are analysed at a time. A shorter window answers sooner and costs more.
    ///
    /// The default is 5 to 20 minutes, by the context that the stages need.
    pub fn window_s(self, window_s: u32) -> Self {
        Self { window_s: Some(window_s), ..self }
    }

    /// Checks the choices.
    ///
    /// # Errors
    /// A method does not suit the placement or the preset, a parameter is out of range, a model of
    /// step length has no step detector before it, or the window is not from a second to a day.
    pub fn build(self) -> Result<Pipeline> {
        let Self { placement, body, methods, .. } = self;
        if self.leg.swing_axis.is_some() && !placement.is_leg() {
            let allowed = "one of thigh, shank, ankle, foot for a swing axis";
            return Err(Error::parameter("the placement", placement, allowed));
        }
        if self.step_length.is_some() && placement.is_leg() {
            return Err(Error::parameter("a model of step length", "given", "absent on a leg"));
        }
        let for_leg = |(&side, &axis)| {
            let builder = Self { swing_axes: BTreeMap::new(), ..self.clone() };
            Ok((side, builder.swing_axis(axis).build()?))
        };
        let legs = self.swing_axes.iter().map(for_leg).collect::<Result<_>>()?;
        let (crnn, shortest_s) = self.crnn_detector()?.unzip();
        let (walking, method) = match self.walking.or(crnn) {
            Some(detector) => (detector, None),
            None => {
                let (detector, method) =
                    walking_detector(methods.walking, self.preset, placement, &self.leg)?;
                (detector, Some(method))
            }
        };
        let may_count_strides =
            self.steps.is_none() && methods.steps == Some(StepMethod::EulerMagnitude);
        let steps = match self.steps {
            Some(detector) => Some(detector),
            // Forest counts steps from the cadence, and its users expect that count.
            None if method == Some(WalkingMethod::Forest) && methods.steps.is_none() => None,
            None => step_detector(methods.steps, placement, &self.leg)?,
        };
        let step_length = match self.step_length {
            Some(model) => Some(model),
            None if (steps.is_none() || may_count_strides) && methods.step_length.is_none() => None,
            None => step_length_model(methods.step_length, placement)?,
        };
        if steps.is_none() && step_length.is_some() {
            return Err(Error::parameter("the step method", "absent", "given for step lengths"));
        }
        let mut pipeline = Pipeline {
            placement,
            body,
            window_s: 0.0,
            walking,
            shortest_s: shortest_s.unwrap_or_default(),
            steps,
            may_count_strides,
            step_length,
            legs,
            #[cfg(feature = "dataset")]
            read_options: gait_io::ReadOptions::default(),
        };
        let usual_s = MARGINS_PER_WINDOW * crate::window::margin_s(&pipeline);
        pipeline.window_s = self
            .window_s
            .map_or(usual_s.clamp(MIN_DEFAULT_WINDOW_S, MAX_DEFAULT_WINDOW_S), f64::from);
        Error::check_range("the window in seconds", pipeline.window_s, 1.0..=86_400.0)?;
        Ok(pipeline)
    }

    /// The CRNN if it is chosen, with the shortest stretch that it can judge.
    #[cfg(feature = "crnn")]
    fn crnn_detector(&self) -> Result<Option<(Arc<dyn WalkingDetector>, f64)>> {
        /// A stretch of just one window may come out this much shorter by rounding.
        const ROUNDING_S: f64 = 1e-7;
        let (crnn, named) = (WalkingMethod::Crnn, self.methods.walking);
        if self.walking.is_some() || (self.crnn.is_none() && named != Some(crnn)) {
            return Ok(None);
        }
        let preset = self.preset.as_ref().map(Preset::method);
        if let Some(other) = preset.or(named).filter(|&method| method != crnn) {
            return Err(Error::parameter(
                "the walking method or preset",
                other,
                "crnn for a model",
            ));
        }
        // Whoever trained a model knows where it may be worn, but the legs have their own stages.
        let suits: fn(Placement) -> bool =
            if self.crnn.is_some() { |placement| !placement.is_leg() } else { feels_the_trunk };
        require(self.placement, suits, crnn)?;
        let model = self.crnn.clone().map_or_else(gait_ml::CrnnWalking::shipped, Ok)?;
        let shortest_s = model.features().params().length_s - ROUNDING_S;
        Ok(Some((Arc::new(model), shortest_s)))
    }

    #[cfg(not(feature = "crnn"))]
    fn crnn_detector(&self) -> Result<Option<(Arc<dyn WalkingDetector>, f64)>> {
        if self.walking.is_none() && self.methods.walking == Some(WalkingMethod::Crnn) {
            let allowed = "another, as gait-pipeline was built without its crnn feature";
            return Err(Error::parameter("the walking method", WalkingMethod::Crnn, allowed));
        }
        Ok(None)
    }
}

impl fmt::Debug for PipelineBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PipelineBuilder")
            .field("placement", &self.placement)
            .finish_non_exhaustive()
    }
}

fn feels_the_trunk(placement: Placement) -> bool {
    placement.is_trunk() || placement == Placement::Pocket
}

fn require(
    placement: Placement,
    suits: fn(Placement) -> bool,
    method: impl fmt::Display,
) -> Result<()> {
    if suits(placement) {
        return Ok(());
    }
    let names: Vec<_> =
        Placement::ALL.iter().filter(|&&other| suits(other)).map(|other| other.name()).collect();
    let allowed = format!("one of {} for the {method} method", names.join(", "));
    Err(Error::parameter("the placement", placement, allowed))
}

fn walking_detector(
    method: Option<WalkingMethod>,
    preset: Option<Preset>,
    placement: Placement,
    leg: &LegParams,
) -> Result<(Arc<dyn WalkingDetector>, WalkingMethod)> {
    if preset.is_none() && method.map_or(placement.is_leg(), |method| method == WalkingMethod::Leg)
    {
        require(placement, Placement::is_leg, WalkingMethod::Leg)?;
        return Ok((Arc::new(LegWalking::new(placement, leg.clone())?), WalkingMethod::Leg));
    }
    let default =
        if placement == Placement::Wrist { WalkingMethod::Gated } else { WalkingMethod::Trunk };
    let preset = match preset {
        Some(preset) => Some(preset.for_method(method)?),
        None => Preset::default_for(method.unwrap_or(default), placement),
    };
    let Some(preset) = preset else {
        require(placement, feels_the_trunk, WalkingMethod::Trunk)?;
        return Ok((Arc::new(TrunkWalking::default()), WalkingMethod::Trunk));
    };
    require(placement, |placement| !placement.is_leg(), preset.method())?;
    Ok((preset.detector()?.into(), preset.method()))
}

fn step_detector(
    method: Option<StepMethod>,
    placement: Placement,
    leg: &LegParams,
) -> Result<Option<Arc<dyn StepDetector>>> {
    let default = (feels_the_trunk(placement).then_some(StepMethod::Trunk))
        .or(placement.is_leg().then_some(StepMethod::Leg));
    let Some(method) = method.or(default) else { return Ok(None) };
    let on_leg = matches!(method, StepMethod::Leg | StepMethod::Gyro | StepMethod::Pitch);
    let suits = if on_leg { Placement::is_leg } else { feels_the_trunk };
    require(placement, suits, method)?;
    Ok(Some(match method {
        StepMethod::Trunk if placement.is_trunk() => Arc::new(TrunkSteps::default()),
        StepMethod::Trunk => Arc::new(TrunkSteps::default().contacts_only()),
        StepMethod::EulerMagnitude => Arc::new(BandPassSteps::new(BandPassParams::published())?),
        StepMethod::AccMagnitude => Arc::new(BandPassSteps::default()),
        StepMethod::Leg => Arc::new(LegSteps::new(placement, leg.clone())?),
        StepMethod::Gyro => Arc::new(GyroSteps::new(placement, leg.clone())?),
        StepMethod::Pitch => Arc::new(PitchSteps::new(placement, leg.clone())?),
    }))
}

fn step_length_model(
    method: Option<StepLengthMethod>,
    placement: Placement,
) -> Result<Option<Arc<dyn StepLengthModel>>> {
    let default = placement.is_trunk().then_some(StepLengthMethod::IntegratedPendulum);
    let Some(method) = method.or(default) else { return Ok(None) };
    let suits =
        if method == StepLengthMethod::Stature { feels_the_trunk } else { Placement::is_trunk };
    require(placement, suits, method)?;
    Ok(Some(match method {
        StepLengthMethod::IntegratedPendulum => Arc::new(IntegratedPendulum::default()),
        StepLengthMethod::HarmonicPendulum => Arc::new(HarmonicPendulum::default()),
        StepLengthMethod::HarmonicPendulumSqrt => Arc::new(HarmonicPendulum::with_square_root()),
        StepLengthMethod::Stature => Arc::new(StatureRatio::default()),
    }))
}
