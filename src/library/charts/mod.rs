//! Summaries of all a search's hits: facets, histograms and scatter plots.

mod axis;
mod facets;
mod histograms;
mod scale;
mod scatter;
