using Fdtd.Core.Description;
using Fdtd.Core.Geometry;

namespace Fdtd.Core.Baking;

/// <summary>One component of a rotor, as a mic's response lists it.</summary>
/// <param name="Rotor">The index into the scene's rotors.</param>
/// <param name="Index">Its index among that rotor's components.</param>
/// <param name="Orders">The number of angular orders that are expected to matter, with a margin.</param>
internal sealed record PlannedComponent(int Rotor, int Index, Component Component, int Orders);

/// <summary>What the bake of one mic must record. Making a plan is cheap, as it rasterises no walls.</summary>
internal sealed class BakePlan
{
    /// <summary>With more orders than this, the direct solver is cheaper.</summary>
    public const int MaxOrders = 1024;

    /// <summary>Orders are recorded in multiples of this, so that the angles fill whole vectors.</summary>
    public const int OrderStep = 8;

    /// <summary>The limit on samples before time zero, several times any pulse's pre-ringing.</summary>
    private const int MaxLeadSamples = 1024;

    public BakePlan(Scene scene, int mic)
    {
        Scene = scene;
        MicIndex = mic;
        Grid = Grid.For(scene, Mic.Compartment);
        Band = BakeBand.Of(scene.Compartments[Mic.Compartment], Grid);
        IsStepped = SteppedCompartments.Of(scene).Contains(Mic.Compartment);
        Components =
        [
            .. from rotor in scene.Rotors.Index()
               where rotor.Item.Compartment == Mic.Compartment && !IsStepped
               from part in Radiator.Of(scene, rotor.Item).Index()
               select new PlannedComponent(rotor.Index, part.Index, part.Item, OrdersOf(rotor.Index, part.Item)),
        ];
    }

    public Scene Scene { get; }

    public int MicIndex { get; }

    public Mic Mic => Scene.Mics[MicIndex];

    public Grid Grid { get; }

    public BakeBand Band { get; }

    /// <summary>Whether the direct solver plays this mic, so that its response is empty.</summary>
    public bool IsStepped { get; }

    /// <summary>The components of the rotors in the mic's compartment, in the scene's order.</summary>
    public PlannedComponent[] Components { get; }

    /// <summary>The time that sound takes from corner to corner.</summary>
    public double CrossingSeconds =>
        double.Hypot(Grid.Nx, Grid.Ny) * Grid.SpacingMetres / Scene.Air.SpeedMetresPerSecond;

    public static BakePlan[] For(Scene scene) => [.. scene.Mics.Select((_, mic) => new BakePlan(scene, mic))];

    /// <summary>Whether a response has this plan's shape. An imported file may match the key and not fit.</summary>
    public bool Fits(MicResponse response) => response.Components.Length == Components.Length
        && Math.Abs((response.RateHz / Band.RateHz) - 1) < 1e-6
        && response.LeadSamples <= MaxLeadSamples;

    /// <summary>
    /// How many of the highest orders must be empty to show that none is missing. A rotor with n like sources has only
    /// every nth order.
    /// </summary>
    public int SpareOrders(int rotor) => Math.Max(3, Scene.Rotors[rotor].Sources.Length);

    /// <summary>
    /// Order m radiates as Jₘ(kr), which dies away some (kr)^⅓ past m = kr. A mic at R also hears a near field that
    /// falls only as (r/R)^m, down to the detail that the grid can hold.
    /// </summary>
    private int OrdersOf(int rotor, Component component)
    {
        double nepers = -Scene.Bake.ToleranceDb * Math.Log(10) / 20;
        double radius = component.OutermostRadiusMetres;
        double kr = Math.Tau * 1.2 * Band.MaxFrequencyHz * radius / Scene.Air.SpeedMetresPerSecond;
        double radiated = kr + (0.2 * nepers * Math.Cbrt(kr));

        double distance = (Mic.Position - component.Center).Length;
        double nearField = component.Points.Max(point => point.Offset.Length == 0
            ? 0
            : nepers / Math.Abs(Math.Log(distance / point.Offset.Length)));
        double needed = Math.Max(radiated, Math.Min(nearField, Math.PI * radius / Grid.SpacingMetres));
        double orders = Math.Min(needed, 10 * MaxOrders) + 2 + SpareOrders(rotor);
        return (int)Math.Ceiling(orders / OrderStep) * OrderStep;
    }
}
