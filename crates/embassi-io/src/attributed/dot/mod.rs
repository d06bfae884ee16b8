//! The reader of DOT, the language of Graphviz.

mod graph;
mod lexer;

use std::sync::Arc;

use self::graph::{Graph, Node, Subgraph};
use self::lexer::{Lexer, Token};
use super::item::{Attributes, take};
use crate::context::Context;
use crate::input::Text;
use crate::limits::{DEFAULTS, NESTING};
use crate::number::decimal_or_text;
use crate::side::Side;
use crate::source::Source;
use crate::{Label, Record, Result};

pub struct Dot {
    lexer: Lexer,
    context: Arc<Context>,
}

/// What stands at one end of an edge statement.
enum Operand {
    Nodes(Vec<Node>),
    Subgraph(Subgraph),
}

impl Source for Dot {
    fn next_record(&mut self) -> Result<Option<Record>> {
        while self.lexer.eat(&Token::Sign(';'))? {}
        if self.lexer.eat(&Token::End)? {
            return Ok(None);
        }
        let is_strict = self.lexer.eat(&Token::Keyword("strict"))?;
        let is_directed = self.lexer.eat(&Token::Keyword("digraph"))?;
        if !is_directed {
            self.expect(&Token::Keyword("graph"), "`graph` or `digraph`")?;
        }
        let name = self.lexer.id()?;
        let mut graph = Graph::new(self.lexer.origin(), &self.context, is_strict, is_directed);
        self.statements(&mut graph)?;
        graph.finish(name).map(Some)
    }
}

impl Dot {
    pub fn new(text: Text) -> Self {
        Self {
            context: text.context().clone(),
            lexer: Lexer::new(text),
        }
    }

    fn expect(&mut self, token: &Token, what: &str) -> Result<()> {
        if self.lexer.eat(token)? {
            return Ok(());
        }
        Err(self.lexer.expected(what))
    }

    fn id(&mut self, what: &str) -> Result<Label> {
        self.lexer.id()?.ok_or_else(|| self.lexer.expected(what))
    }

    /// A list of statements in braces. The limit on nesting bounds the recursion.
    fn statements(&mut self, graph: &mut Graph) -> Result<()> {
        self.expect(&Token::Sign('{'), "`{`")?;
        while !self.lexer.eat(&Token::Sign('}'))? {
            let line = self.lexer.line();
            if self.lexer.eat(&Token::Keyword("graph"))? {
                graph.set_attributes(self.attributes()?);
            } else if self.lexer.eat(&Token::Keyword("node"))? {
                graph.set_defaults(Side::Vertex, &self.attributes()?, line)?;
            } else if self.lexer.eat(&Token::Keyword("edge"))? {
                graph.set_defaults(Side::Edge, &self.attributes()?, line)?;
            } else if !self.lexer.eat(&Token::Sign(';'))? {
                match self.lexer.id()? {
                    Some(name) if self.lexer.eat(&Token::Sign('='))? => {
                        graph.set_attributes(vec![(name, self.id("a value")?)]);
                    }
                    first => self.nodes_or_edges(first, graph, line)?,
                }
            }
        }
        Ok(())
    }

    fn nodes_or_edges(
        &mut self,
        first: Option<Label>,
        graph: &mut Graph,
        line: usize,
    ) -> Result<()> {
        let mut operands = vec![self.operand(first, graph, line)?];
        while self.lexer.eat(&Token::Edge(graph.is_directed))? {
            let id = self.lexer.id()?;
            operands.push(self.operand(id, graph, line)?);
        }
        if *self.lexer.peek()? == Token::Edge(!graph.is_directed) {
            let own = if graph.is_directed {
                "a digraph's `->`"
            } else {
                "a graph's `--`"
            };
            return Err(self.lexer.expected(own));
        }
        let attributes = self.attributes()?;
        if let [only] = &operands[..] {
            let Operand::Nodes(nodes) = only else {
                return Ok(());
            };
            return nodes
                .iter()
                .try_for_each(|&node| graph.describe_node(node, &attributes, line));
        }
        let values = graph.edge_values(&attributes, line)?;
        for pair in operands.windows(2) {
            if pair.iter().any(
                |operand| matches!(operand, Operand::Subgraph(inner) if graph.is_empty(*inner)),
            ) {
                continue;
            }
            let [tails, heads] = [&pair[0], &pair[1]].map(|operand| match operand {
                Operand::Nodes(nodes) => nodes.clone(),
                Operand::Subgraph(subgraph) => graph.members(*subgraph),
            });
            for tail in tails {
                for &head in &heads {
                    graph.edge([tail, head], &values, &attributes, line)?;
                }
            }
        }
        Ok(())
    }

    /// A list of nodes, whose `first` has been read, or else a subgraph.
    fn operand(&mut self, first: Option<Label>, graph: &mut Graph, line: usize) -> Result<Operand> {
        let Some(mut id) = first else {
            return self.subgraph(graph, line).map(Operand::Subgraph);
        };
        let mut nodes = Vec::new();
        loop {
            nodes.push(graph.node(id, line)?);
            while self.lexer.eat(&Token::Sign(':'))? {
                self.id("a port")?;
            }
            if !self.lexer.eat(&Token::Sign(','))? {
                return Ok(Operand::Nodes(nodes));
            }
            id = self.id("a node")?;
        }
    }

    fn subgraph(&mut self, graph: &mut Graph, line: usize) -> Result<Subgraph> {
        let name = if self.lexer.eat(&Token::Keyword("subgraph"))? {
            self.lexer.id()?
        } else if *self.lexer.peek()? == Token::Sign('{') {
            None
        } else {
            return Err(self.lexer.expected("a node or a subgraph"));
        };
        if graph.depth() == NESTING {
            return Err(self
                .lexer
                .origin()
                .too_large(line, "levels of nesting", NESTING));
        }
        let subgraph = graph.enter(name);
        self.statements(graph)?;
        graph.leave();
        Ok(subgraph)
    }

    /// Any number of lists in square brackets. A later value replaces an earlier one.
    fn attributes(&mut self) -> Result<Attributes> {
        let mut attributes = Attributes::new();
        while self.lexer.eat(&Token::Sign('['))? {
            while !self.lexer.eat(&Token::Sign(']'))? {
                let name = self.id("an attribute")?;
                let has_value = self.lexer.eat(&Token::Sign('='))?;
                let value = if has_value {
                    self.id("a value")?
                } else {
                    "true".into()
                };
                take(&mut attributes, &name);
                attributes.push((name, decimal_or_text(value.trim())));
                if attributes.len() > DEFAULTS {
                    let line = self.lexer.line();
                    return Err(self.lexer.origin().too_large(
                        line,
                        "attributes in a statement",
                        DEFAULTS,
                    ));
                }
                while self.lexer.eat(&Token::Sign(','))? || self.lexer.eat(&Token::Sign(';'))? {}
            }
        }
        Ok(attributes)
    }
}
