using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Geometry.Fitted;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Wave;

/// <summary>One component of the rotor with this index in the scene.</summary>
internal sealed record PlannedSource(int Rotor, Component Component, SourceTable Table);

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
                var table = new SourceTable(scene, scene.Rotors[rotor], component, Discrete.Grid, patches, walls);
                Sources.Add(new PlannedSource(rotor, component, table));
                patches += table.Angles;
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
    public DiscreteProblem BuildProblem()
    {
        List<Patch> patches = [];
        foreach (PlannedSource source in Sources)
        {
            for (int angle = 0; angle < source.Table.Angles; angle++)
            {
                patches.Add(source.Table.PatchAt(angle, Discrete.InterpolationWeights));
            }
        }

        return ProblemWith([.. patches]);
    }

    public DiscreteProblem ProblemWith(Patch[] sources) => Discrete.Problem with
    {
        Sources = sources,
        InjectionsPerStep = InjectionsPerStep,
        Receivers =
            [.. Receivers.ConvertAll(receiver => Discrete.InterpolationWeights.Receiver(receiver.Component, 0))],
    };
}
