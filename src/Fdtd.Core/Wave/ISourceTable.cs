using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Wave;

/// <summary>A source as patches that are made once, and the injections that blend them at each step.</summary>
internal interface ISourceTable
{
    int Patches { get; }

    int InjectionsPerStep { get; }

    Patch PatchAt(int index, InterpolationWeights interpolation);

    /// <summary>Writes <see cref="InjectionsPerStep"/> injections. It is called once for each step, in order.</summary>
    /// <param name="angleRadians">That of the source's rotor.</param>
    /// <param name="seconds">The step's time on the input's clock.</param>
    void WriteInjections(double angleRadians, double seconds, float amplitude, Span<SourceInjection> injections);

    void Persist(StateArchive archive)
    {
    }
}
