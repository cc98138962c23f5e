/**
 * An esbuild plugin that leaves out what Mermaid loads on demand, flowcharts and dagre apart: other diagrams,
 * other layout engines and KaTeX. The panel uses none of them, and they are most of Mermaid's size and start-up time.
 */
export const trimMermaid = {
  name: 'trim-mermaid',
  setup(builder) {
    builder.onResolve({ filter: /./ }, ({ kind, importer, path }) => {
      const isOnDemand = kind === 'dynamic-import' && /node_modules[\\/]mermaid[\\/]/.test(importer);
      return isOnDemand && !/\/(flowDiagram|dagre)-/.test(path)
        ? { path: 'unused', namespace: 'trimmed' }
        : undefined;
    });
    builder.onLoad({ filter: /./, namespace: 'trimmed' }, () => ({
      contents: 'throw new Error("This part of Mermaid is not bundled.");',
    }));
  },
};
