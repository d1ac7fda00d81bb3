using System.IO.Hashing;
using System.Runtime.InteropServices;
using Fdtd.Core.Baking;
using Fdtd.Core.Baking.Recording;
using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;

namespace Fdtd.Scenes.Responses;

/// <summary>
/// Names a mic's response by a hash of the very numbers that its run would be given. So whatever reaches the solver
/// changes the key, a change in how walls are laid on the grid included, and nothing else can.
/// </summary>
internal sealed class ResponseKey
{
    private readonly XxHash128 hash = new();

    private ResponseKey()
    {
    }

    public static UInt128 Of(BakePlan plan, DiscreteCompartment compartment)
    {
        var key = new ResponseKey();
        key.Add([ResponseFile.Version, Baker.Revision, plan.Components.Length]);
        key.AddRounded(plan.Scene.Bake.ToleranceDb, plan.Scene.Air.SpeedMetresPerSecond);
        key.AddRounded(plan.Band.MaxFrequencyHz, plan.Band.StepRateHz);
        key.Add(compartment.Problem);
        foreach (Component part in Radiator.Of(plan.Mic))
        {
            key.Add(compartment.InterpolationWeights.Source(part, 0));
            key.AddRounded(part.CornerHz ?? -1);
        }

        foreach (PlannedComponent part in plan.Components)
        {
            key.Add([part.Index, part.Orders, plan.SpareOrders(part.Rotor), part.Component.Points.Length]);
            key.AddRounded(part.Component.CornerHz ?? -1, part.Component.Center.X, part.Component.Center.Y);
            foreach ((var offset, double weight, var gradient) in part.Component.Points)
            {
                key.AddRounded(offset.X, offset.Y, weight, gradient.X, gradient.Y);
            }

            key.Add(compartment.InterpolationWeights.Receiver(part.Component, 1));
        }

        return key.hash.GetCurrentHashAsUInt128();
    }

    private void Add(DiscreteProblem problem)
    {
        Add([problem.Nx, problem.Ny, problem.Impedances.Length]);
        Add([problem.Air]);
        Add([problem.Viscosity]);
        Add([problem.Edge]);
        Add(problem.SpecialCells);
        Add(problem.ImpedanceCells);
        Add(problem.Stretch?.Layers ?? []);
        foreach (RlcBranches bank in problem.Impedances)
        {
            Add([.. bank.Hold, .. bank.Drive, .. bank.Spring, .. bank.Output]);
        }

        if (problem.Fitted is { } fitted)
        {
            Add([fitted.AirBeta]);
            foreach ((int x, int y, int twin, NodeRule rule) in fitted.Nodes)
            {
                // Links that are lost in rounding differ between systems, so each is rounded against the node's
                // largest.
                double largest = rule.Links.Select(link => (double)Math.Abs(link.Weight)).DefaultIfEmpty().Max();
                Add([x, y, twin]);
                Add([rule.Update]);
                Add([rule.Beta, (float)largest]);
                Add<Link>([.. rule.Links.Select(link =>
                    link with { Weight = (float)Math.Round(link.Weight / largest, 7) + 0f })]);
            }
        }
    }

    private void Add(Patch patch)
    {
        Add([patch.FirstRow]);
        Add(patch.Runs);
        Add(patch.Weights);
        Array.ForEach(patch.Twins, twin => Add([twin]));
    }

    /// <summary>The last bits of a sine differ between systems, and a response should still be shared.</summary>
    private void AddRounded(params double[] values) =>
        Add(Array.ConvertAll(values, value => (float)Math.Round(value, 12) + 0f));

    /// <summary>The types here have no padding, so their bytes are their values.</summary>
    private void Add<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        hash.Append(BitConverter.GetBytes(values.Length));
        hash.Append(MemoryMarshal.AsBytes(values));
    }
}
