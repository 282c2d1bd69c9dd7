use crate::{Methods, Pipeline, StepLengthMethod, StepMethod, WalkingMethod};
use gait_core::{Body, Error, Placement, Result, StepDetector, StepLengthModel, WalkingDetector};
use gait_detect::{TrunkSteps, TrunkWalking};
use gait_spatiotemporal::{HarmonicPendulum, IntegratedPendulum, StatureRatio};
use std::fmt;

/// Long enough that the context adds a tenth to the work, short enough to stay in the CPU's cache.
const DEFAULT_WINDOW_S: u32 = 300;

/// Chooses the stages of a [`Pipeline`]. What is not chosen is the placement's default.
#[must_use]
pub struct PipelineBuilder {
    placement: Placement,
    body: Body,
    methods: Methods,
    window_s: u32,
    walking: Option<Box<dyn WalkingDetector>>,
    steps: Option<Box<dyn StepDetector>>,
    step_length: Option<Box<dyn StepLengthModel>>,
}

impl PipelineBuilder {
    pub(crate) fn new(placement: Placement) -> Self {
        Self {
            placement,
            body: Body::default(),
            methods: Methods::default(),
            window_s: DEFAULT_WINDOW_S,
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

    /// A walking detector of your own, or a built-in one with other parameters. It overrides [`methods`](Self::methods).
    pub fn walking_detector(self, detector: impl WalkingDetector + 'static) -> Self {
        Self { walking: Some(Box::new(detector)), ..self }
    }

    /// A step detector of your own. It overrides [`methods`](Self::methods).
    pub fn step_detector(self, detector: impl StepDetector + 'static) -> Self {
        Self { steps: Some(Box::new(detector)), ..self }
    }

    /// A model of step length of your own. It overrides [`methods`](Self::methods).
    pub fn step_length(self, model: impl StepLengthModel + 'static) -> Self {
        Self { step_length: Some(Box::new(model)), ..self }
    }

    /// How many seconds are analysed at a time. Default 300. A shorter window answers sooner and costs more.
    pub fn window_s(self, window_s: u32) -> Self {
        Self { window_s, ..self }
    }

    /// Checks the choices.
    ///
    /// # Errors
    /// A method does not suit the placement, or the window is not from a second to a day.
    pub fn build(self) -> Result<Pipeline> {
        let Self { placement, body, methods, .. } = self;
        let window_s = f64::from(self.window_s);
        Error::check_range("the window in seconds", window_s, 1.0..=86_400.0)?;
        let walking = match self.walking {
            Some(detector) => detector,
            None => walking_detector(methods.walking, placement)?,
        };
        let steps = match self.steps {
            Some(detector) => Some(detector),
            None => step_detector(methods.steps, placement)?,
        };
        let step_length = match self.step_length {
            Some(model) => Some(model),
            None => step_length_model(methods.step_length, placement)?,
        };
        Ok(Pipeline { placement, body, window_s, walking, steps, step_length })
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
    placement: Placement,
) -> Result<Box<dyn WalkingDetector>> {
    let method = method.unwrap_or(WalkingMethod::Trunk);
    match method {
        WalkingMethod::Trunk => {
            require(placement, feels_the_trunk, method)?;
            Ok(Box::new(TrunkWalking::default()))
        }
    }
}

fn step_detector(
    method: Option<StepMethod>,
    placement: Placement,
) -> Result<Option<Box<dyn StepDetector>>> {
    let default = feels_the_trunk(placement).then_some(StepMethod::Trunk);
    let Some(method) = method.or(default) else { return Ok(None) };
    require(placement, feels_the_trunk, method)?;
    Ok(Some(match method {
        StepMethod::Trunk if placement.is_trunk() => Box::new(TrunkSteps::default()),
        StepMethod::Trunk => Box::new(TrunkSteps::default().contacts_only()),
    }))
}

fn step_length_model(
    method: Option<StepLengthMethod>,
    placement: Placement,
) -> Result<Option<Box<dyn StepLengthModel>>> {
    let default = placement.is_trunk().then_some(StepLengthMethod::IntegratedPendulum);
    let Some(method) = method.or(default) else { return Ok(None) };
    let suits =
        if method == StepLengthMethod::Stature { feels_the_trunk } else { Placement::is_trunk };
    require(placement, suits, method)?;
    Ok(Some(match method {
        StepLengthMethod::IntegratedPendulum => Box::new(IntegratedPendulum::default()),
        StepLengthMethod::HarmonicPendulum => Box::new(HarmonicPendulum::default()),
        StepLengthMethod::HarmonicPendulumSqrt => Box::new(HarmonicPendulum::with_square_root()),
        StepLengthMethod::Stature => Box::new(StatureRatio::default()),
    }))
}
