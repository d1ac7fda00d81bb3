using System.Runtime.CompilerServices;
using Fdtd.Core.Simd;
using Fdtd.Core.Solver.Boundaries;

namespace Fdtd.Core.Solver.Cpu;

/// <summary>
/// The part of <see cref="FittedOperator"/> that vectors cannot do, a node at a time: twins, the links to them, and
/// special nodes in the PML. It adds to what the vectors have written.
/// </summary>
internal sealed unsafe class LinkedNodes
{
    private readonly Node* nodes;
    private readonly Term* terms;
    private readonly Stretch* stretches;
    private readonly int* rowStarts;
    private readonly float* memories;
    private readonly float viscosity;

    /// <param name="problem">A fitted problem.</param>
    /// <param name="lanes">The width of the vector kernel.</param>
    /// <param name="memory">The field.</param>
    /// <param name="offsetInU">Where a cell, or a twin, is in a thread's buffer of u.</param>
    /// <param name="pool">Holds the tables.</param>
    public LinkedNodes(
        DiscreteProblem problem, int lanes, FieldMemory memory, Func<int, int, nint> offsetInU, PinnedPool pool)
    {
        List<Node> allNodes = [];
        List<Term> allTerms = [];
        List<Stretch> allStretches = [];
        List<int> starts = [];
        foreach (SpecialNode node in problem.Fitted!.Nodes)
        {
            Link[] links = FittedRows.LeftOver(problem, node, lanes);
            if (links.Length == 0 && node.Twin < 0)
            {
                continue;
            }

            bool isStretched = FittedOperator.IsStretched(node.Rule);
            if (isStretched)
            {
                links = [.. links.OrderBy(link => link.Face)];
                int End(Faces face) => allTerms.Count + links.Count(link => link.Face <= face);
                allStretches.Add(new Stretch(
                    End(Faces.West), End(Faces.East), End(Faces.South),
                    CellOf(node.X, problem.Nx), CellOf(node.Y, problem.Ny)));
            }

            starts.AddRange(Enumerable.Repeat(allNodes.Count, node.Y + 1 - starts.Count));
            int firstTerm = allTerms.Count;
            allTerms.AddRange(links.Select(link => TermOf(node.X + link.Dx, node.Y + link.Dy, link.Twin, link.Weight)));
            allNodes.Add(new Node(
                TermOf(node.X, node.Y, node.Twin, -node.Rule.Beta), firstTerm, allTerms.Count, node.Twin >= 0,
                isStretched ? allStretches.Count - 1 : -1, node.Rule.Update));
        }

        starts.AddRange(Enumerable.Repeat(allNodes.Count, problem.Ny + 1 - starts.Count));
        memories = memory.NodeMemories;
        viscosity = problem.Viscosity;
        nodes = pool.Copy(allNodes);
        terms = pool.Copy(allTerms);
        stretches = pool.Copy(allStretches);
        rowStarts = pool.Copy(starts);

        Term TermOf(int x, int y, int twin, float weight)
        {
            x = twin < 0 ? x : problem.Nx + twin;
            return new Term((uint)memory.OffsetOf(x, y), (uint)offsetInU(x, y), weight);
        }

        StretchCell CellOf(int index, int length) =>
            problem.Stretch!.SlotOf(index, length) is int slot and >= 0 ? problem.Stretch.Layers[slot] : default;
    }

    /// <summary>u −= Beta · S(p), over the links that are left over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FirstPass(float* now, float* before, float* u, int firstRow, int endRow)
    {
        for (Node* node = nodes + rowStarts[firstRow], end = nodes + rowStarts[endRow]; node < end; node++)
        {
            float p = now[node->Own.InField];
            float sum = 0;
            for (Term* term = terms + node->FirstTerm, last = terms + node->EndTerm; term < last; term++)
            {
                sum += term->Weight * (now[term->InField] - p);
            }

            float start = node->IsTwin ? p + (viscosity * (p - before[node->Own.InField])) : u[node->Own.InU];
            u[node->Own.InU] = start + (node->Own.Weight * sum);
        }
    }

    /// <summary>p⁺ += Gain · S(u), likewise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SecondPass(float* now, float* next, float* u, int firstRow, int endRow)
    {
        for (Node* node = nodes + rowStarts[firstRow], end = nodes + rowStarts[endRow]; node < end; node++)
        {
            float force = node->Rule.Gain * (node->Stretch < 0
                ? Sum(u, u[node->Own.InU], node->FirstTerm, node->EndTerm)
                : StretchedSum(u, node));
            float* pressure = next + node->Own.InField;
            float p = now[node->Own.InField];
            *pressure = node->IsTwin
                ? p + ((node->Rule.Keep * (p - *pressure)) - (node->Rule.Leak * p) + force)
                : *pressure + force;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float UpdateMemory(CpmlCoefficients memory, float input, float* state) =>
        input + (*state -= (memory.Rate * *state) + (memory.Gain * input));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Stretched(in StretchCell cell, float low, float high, float* state) =>
        UpdateMemory(
            cell.Center, UpdateMemory(cell.Low, low, state) + UpdateMemory(cell.High, high, state + 1), state + 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Sum(float* u, float own, int firstTerm, int endTerm)
    {
        float sum = 0;
        for (Term* term = terms + firstTerm, last = terms + endTerm; term < last; term++)
        {
            sum += term->Weight * (u[term->InU] - own);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float StretchedSum(float* u, Node* node)
    {
        Stretch* stretch = stretches + node->Stretch;
        float* state = memories + (FittedOperator.MemoriesPerNode * node->Stretch);
        float own = u[node->Own.InU];
        float west = Sum(u, own, node->FirstTerm, stretch->WestEnd);
        float east = Sum(u, own, stretch->WestEnd, stretch->EastEnd);
        float south = Sum(u, own, stretch->EastEnd, stretch->SouthEnd);
        float north = Sum(u, own, stretch->SouthEnd, node->EndTerm);
        return Stretched(stretch->AlongX, west, east, state) + Stretched(stretch->AlongY, south, north, state + 3);
    }

    /// <summary>A node's offsets in the pressure arrays and in the buffer of u, and its weight.</summary>
    private readonly record struct Term(uint InField, uint InU, float Weight);

    /// <summary>The weight of <c>Own</c> is −Beta. <c>Stretch</c> is −1 outside the PML.</summary>
    private readonly record struct Node(Term Own, int FirstTerm, int EndTerm, bool IsTwin, int Stretch, CellRule Rule);

    /// <summary>Where the terms of each flux end. Along an axis with no layer, the coefficients are 0.</summary>
    private readonly record struct Stretch(
        int WestEnd, int EastEnd, int SouthEnd, StretchCell AlongX, StretchCell AlongY);
}
