using System.Diagnostics;
using System.Runtime.InteropServices;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Kernels;

namespace Fdtd.Gpu.Stepping;

/// <summary>The rules of the fitted scheme's special nodes. The nodes inside a wall or a medium share one.</summary>
internal sealed class NodeTable(DiscreteProblem problem)
{
    private readonly Dictionary<NodeRule, int> indexOfShared = [];
    private readonly List<NodeKind> nodes = [];
    private readonly List<PlacedLink> links = [];
    private readonly List<TurningNode> turningNodes = [];
    private int nextMemory = (int)FieldLayout.StartOf(problem, StatePart.NodeStretch);

    public ReadOnlySpan<NodeKind> Nodes => CollectionsMarshal.AsSpan(nodes);

    public ReadOnlySpan<PlacedLink> Links => CollectionsMarshal.AsSpan(links);

    public ReadOnlySpan<TurningNode> TurningNodes => CollectionsMarshal.AsSpan(turningNodes);

    /// <summary>Gives a node's index in <see cref="Nodes"/>. Nodes must come in the problem's order.</summary>
    public int Add(SpecialNode node)
    {
        NodeRule rule = node.Rule;
        bool isStretched = FittedOperator.IsStretched(rule);
        bool canShare = !isStretched && !rule.IsTurning && node.Twin < 0
            && Array.TrueForAll(rule.Links, link => link.Twin < 0);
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

        if (rule.IsTurning)
        {
            kind = kind with { Turning = turningNodes.Count };
            turningNodes.Add(TurningNodeAt(node.X, node.Y));
        }

        nodes.Add(kind);
        return nodes.Count - 1;
    }

    private TurningNode TurningNodeAt(int column, int row)
    {
        (int frames, int blend) = (0, problem.SourcesPerStep);
        int volumes = (int)FieldLayout.StartOf(problem, StatePart.TurningVolume);
        foreach (TurningZone zone in problem.Zones)
        {
            (int x, int y) = (column - zone.Left, row - zone.Bottom);
            int node = (y * zone.Width) + x;
            if (new Box(0, 0, zone.Width, zone.Height).Contains(x, y) && zone.Shares[node] > 0)
            {
                return new TurningNode(
                    zone.Shares[node], zone.Rests[node], frames + (y * zone.ElementStride) + x, zone.ElementStride,
                    zone.HasLoss ? frames + zone.LossOffset + node : -1, zone.FrameLength, blend, zone.Rotors,
                    volumes + node);
            }

            frames += zone.Frames.Length * zone.FrameLength;
            (blend, volumes) = (blend + zone.Blends, volumes + zone.Nodes);
        }

        throw new UnreachableException("A node that turns lies in no zone.");
    }
}
