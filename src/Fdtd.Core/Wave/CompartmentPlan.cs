using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Geometry.Fitted;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Wave;

/// <summary>One component of the rotor with this index in the scene.</summary>
internal sealed record PlannedSource(int Rotor, Component Component, ISourceTable Table);

/// <summary>The frames of the walls that turn with the rotor of this index.</summary>
internal sealed record PlannedWalls(int Rotor, AngleTable Frames);

/// <summary>One component of the mic with this index in the scene.</summary>
internal sealed record PlannedReceiver(int Mic, Component Component);

/// <summary>A compartment on its grid, with the rotors and mics that stand in it.</summary>
internal sealed class CompartmentPlan
{
    public CompartmentPlan(Scene scene, int compartment)
    {
        Discrete = Discretiser.Discretise(scene, compartment);
        Walls =
        [
            .. from entry in Discrete.Turning
               let start = scene.Rotors[entry.Walls.Rotor].StartAngleRadians
               select new PlannedWalls(entry.Walls.Rotor, new AngleTable(entry.FirstFrame, entry.Walls.Angles, start)),
        ];
        InjectionsPerStep = Discrete.Problem.InjectionsPerStep;
        int patches = 0;
        for (int rotor = 0; rotor < scene.Rotors.Length; rotor++)
        {
            if (scene.Rotors[rotor].Compartment != compartment)
            {
                continue;
            }

            TurningWalls? walls = Array.Find(Discrete.Turning, entry => entry.Walls.Rotor == rotor).Walls;
            foreach (Component component in Radiator.Of(scene, scene.Rotors[rotor]))
            {
                ISourceTable table = scene.Rotors[rotor] switch
                {
                    { Free.Path: not null } moving => new PathTable(scene, moving, component, Discrete.Grid, patches),
                    { Free.PlaneWaveRadians: not null } wave => new PlaneWaveTable(scene, wave, Discrete.Grid, patches),
                    var turning => new SourceTable(scene, turning, component, Discrete.Grid, patches, walls),
                };
                Sources.Add(new PlannedSource(rotor, component, table));
                patches += table.Patches;
                InjectionsPerStep += table.InjectionsPerStep;
            }
        }

        for (int mic = 0; mic < scene.Mics.Length; mic++)
        {
            bool isHere = scene.Mics[mic].Compartment == compartment;
            foreach (Component component in isHere ? Radiator.Of(scene.Mics[mic]) : [])
            {
                Receivers.Add(new PlannedReceiver(mic, component));
            }
        }
    }

    public DiscreteCompartment Discrete { get; }

    public List<PlannedSource> Sources { get; } = [];

    /// <summary>Their injections follow those of the sources.</summary>
    public PlannedWalls[] Walls { get; }

    public List<PlannedReceiver> Receivers { get; } = [];

    public int InjectionsPerStep { get; }

    /// <summary>The whole problem. Its tables of source patches are the slow part of setting up.</summary>
    /// <param name="other">If given, other walls on the same grid, for the same sources and mics.</param>
    public DiscreteProblem BuildProblem(DiscreteCompartment? other = null)
    {
        DiscreteCompartment discrete = other ?? Discrete;
        List<Patch> patches = [];
        foreach (PlannedSource source in Sources)
        {
            for (int index = 0; index < source.Table.Patches; index++)
            {
                patches.Add(source.Table.PatchAt(index, discrete.InterpolationWeights));
            }
        }

        return ProblemWith([.. patches], discrete);
    }

    public DiscreteProblem ProblemWith(Patch[] sources, DiscreteCompartment discrete) => discrete.Problem with
    {
        Sources = sources,
        InjectionsPerStep = discrete.Problem.InjectionsPerStep + Sources.Sum(source => source.Table.InjectionsPerStep),
        Receivers =
            [.. Receivers.ConvertAll(receiver => discrete.InterpolationWeights.Receiver(receiver.Component, 0))],
    };
}
