//! The parser of each format that is one text.

#[allow(unused_imports, reason = "every feature may be off")]
use crate::attributed;
use crate::gspan::Gspan;
use crate::input::Text;
use crate::source::Opened;
use crate::{Format, Result};

pub fn open(format: Format, text: Text) -> Result<Opened> {
    Ok(match format {
        Format::Gspan => Opened::new(format, Gspan::new(text)),
        #[cfg(feature = "smiles")]
        Format::Smiles => Opened::new(format, crate::smiles::open(text)?),
        #[cfg(feature = "sdf")]
        Format::Sdf => Opened::new(format, crate::sdf::open(text)),
        #[cfg(feature = "gxl")]
        Format::Gxl => Opened::new(format, attributed::gxl::Gxl::new(text)),
        #[cfg(feature = "graphml")]
        Format::GraphMl => Opened::new(format, attributed::graphml::GraphMl::new(text)),
        #[cfg(feature = "gml")]
        Format::Gml => Opened::new(format, attributed::gml::Gml::new(text)),
        #[cfg(feature = "json")]
        Format::Json => Opened::new(format, attributed::json::Json::new(text)),
        #[cfg(feature = "gexf")]
        Format::Gexf => Opened::new(format, attributed::gexf::Gexf::new(text)),
        #[cfg(feature = "dot")]
        Format::Dot => Opened::new(format, attributed::dot::Dot::new(text)),
        #[cfg(feature = "edgelist")]
        Format::EdgeList => Opened::new(format, attributed::edge_list::EdgeList::load(text)?),
        Format::TuDataset if cfg!(feature = "tudataset") => {
            let cause = "a TUDataset is a folder or a zip archive that holds NAME_A.txt";
            return Err(text.origin().unsupported(cause));
        }
        _ => return Err(text.origin().feature_is_off(format.name())),
    })
}
