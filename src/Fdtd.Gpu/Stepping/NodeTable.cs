using System.Runtime.InteropServices;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Kernels;

namespace Fdtd.Gpu.Stepping;

/// <summary>The rules of the fitted scheme's special nodes. The many nodes inside a wall or a medium share one.</summary>
internal sealed class NodeTable(DiscreteProblem problem)
{
    private readonly Dictionary<NodeRule, int> indexOfShared = [];
    private readonly List<NodeKind> nodes = [];
    private readonly List<PlacedLink> links = [];
    private int nextMemory = (int)FieldLayout.StartOf(problem, StatePart.NodeStretch);

    public ReadOnlySpan<NodeKind> Nodes => CollectionsMarshal.AsSpan(nodes);

    public ReadOnlySpan<PlacedLink> Links => CollectionsMarshal.AsSpan(links);

    /// <summary>Gives a node's index in <see cref="Nodes"/>. Nodes must come in the problem's order.</summary>
    public int Add(SpecialNode node)
    {
        NodeRule rule = node.Rule;
        bool isStretched = FittedOperator.IsStretched(rule);
        bool canShare = !isStretched && node.Twin < 0 && Array.TrueForAll(rule.Links, link => link.Twin < 0);
        if (canShare && !indexOfShared.TryAdd(rule, nodes.Count))
        {
            return indexOfShared[rule];
        }

        var kind = new NodeKind(rule.Beta, links.Count, links.Count + rule.Links.Length);
        long own = FieldLayout.Padded(problem, problem.IndexOf(node));
        foreach (Link link in rule.Links)
        {
            long neighbour = FieldLayout.Padded(problem, problem.IndexOf(node, link));
            links.Add(new PlacedLink((int)(neighbour - own), link.Weight, link.Face));
        }

        if (isStretched)
        {
            kind = kind with
            {
                FirstMemory = nextMemory,
                ColumnSlot = problem.Stretch!.SlotOf(node.X, problem.Nx),
                RowSlot = problem.Stretch.SlotOf(node.Y, problem.Ny),
            };
            nextMemory += FittedOperator.MemoriesPerNode;
        }

        nodes.Add(kind);
        return nodes.Count - 1;
    }
}
