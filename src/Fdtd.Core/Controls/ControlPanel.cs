using System.Collections.Immutable;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;

namespace Fdtd.Core.Controls;

/// <summary>The values of one model's controls: from the scene's [models.M], and later from the user.</summary>
internal sealed class ControlPanel
{
    private readonly string model;
    private readonly Dictionary<string, double> given = [];
    private readonly List<Knob> knobs = [];

    public ControlPanel(string model, ImmutableArray<Control> controls, Scene? scene = null)
    {
        this.model = model;
        Controls = controls;
        foreach ((string name, object value) in scene?.ModelControls.GetValueOrDefault(model) ?? [])
        {
            given[name] = Find(name).Encode(value);
        }
    }

    public ImmutableArray<Control> Controls { get; }

    /// <summary>The value given, or else the default; null if there is neither.</summary>
    public double? Setting(string name) => given.TryGetValue(name, out double value) ? value : DefaultOf(name);

    /// <summary>The word that a choice is set to.</summary>
    public string Word(string name) => Find(name).Choices[(int)Setting(name)!.Value];

    /// <summary>Makes the knob of a live control.</summary>
    public Knob Add(string name, double fromScene = double.NaN)
    {
        knobs.Add(new Knob(Find(name), Setting(name) ?? fromScene, DefaultOf(name) ?? fromScene));
        return knobs[^1];
    }

    public Knob Live(string name)
    {
        foreach (Knob knob in knobs)
        {
            if (knob.Control.Name == name)
            {
                return knob;
            }
        }

        throw new InputException(
            $"{Find(name).Name} cannot change while {model} runs. Set it when the model is made.");
    }

    /// <summary>Smooths every knob towards its target, and returns whether any moved.</summary>
    public bool Advance(double share)
    {
        bool moved = false;
        foreach (Knob knob in knobs)
        {
            moved |= knob.Advance(share);
        }

        return moved;
    }

    public void Persist(StateArchive archive) => knobs.ForEach(knob => knob.Persist(archive));

    private double? DefaultOf(string name) => Find(name).Default is { } value ? Find(name).Encode(value) : null;

    private Control Find(string name) =>
        Controls.FirstOrDefault(control => control.Name == name)
        ?? throw new InputException(
            $"{model} has no control '{name}'. It has: {string.Join(", ", Controls.Select(c => c.Name))}.");
}
