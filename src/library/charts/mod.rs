//! Summaries of all a search's hits: facets, properties, histograms and scatter plots.

mod axis;
mod facets;
mod histograms;
mod pairs;
mod properties;
mod scale;
mod scatter;

pub(crate) use properties::PropertyList;
