using System.Collections.Immutable;
using System.Globalization;

namespace Fdtd.Core.Empirical;

/// <summary>The type of a control's value.</summary>
public enum ControlKind
{
    /// <summary>A number within a range.</summary>
    Number,

    /// <summary>A whole number within a range.</summary>
    WholeNumber,

    /// <summary>True or false.</summary>
    Switch,

    /// <summary>One of a few words.</summary>
    Choice,
}

/// <summary>A setting: a name for a model's Set methods, and for an empirical model a key under [models.M].</summary>
public sealed record Control
{
    private Control(string name, ControlKind kind, object? byDefault, string description)
    {
        Name = name;
        Kind = kind;
        Default = byDefault;
        Description = description;
    }

    /// <summary>The key, in lower case with underscores.</summary>
    public string Name { get; }

    /// <summary>The type of its value.</summary>
    public ControlKind Kind { get; }

    /// <summary>A double, a bool or a string; null where the scene or a preset supplies the value.</summary>
    public object? Default { get; }

    /// <summary>What it does, with its unit.</summary>
    public string Description { get; }

    /// <summary>The smallest number allowed.</summary>
    public double Minimum { get; private init; }

    /// <summary>The largest number allowed.</summary>
    public double Maximum { get; private init; }

    /// <summary>The words allowed for a choice; otherwise empty.</summary>
    public ImmutableArray<string> Choices { get; private init; } = [];

    /// <summary>Whether it can change while the model runs. The others are set when the model is made.</summary>
    public bool IsLive { get; internal init; } = true;

    internal static Control Number(string name, double minimum, double maximum, double? byDefault, string text) =>
        new(name, ControlKind.Number, byDefault, text) { Minimum = minimum, Maximum = maximum };

    internal static Control WholeNumber(string name, int minimum, int maximum, double? byDefault, string text) =>
        new(name, ControlKind.WholeNumber, byDefault, text) { Minimum = minimum, Maximum = maximum };

    internal static Control Switch(string name, bool byDefault, string text) =>
        new(name, ControlKind.Switch, byDefault, text);

    internal static Control Choice(string name, ImmutableArray<string> choices, string? byDefault, string text) =>
        new(name, ControlKind.Choice, byDefault, text) { Choices = choices };

    /// <summary>Every value is kept as a number: a switch as 0 or 1, a choice as its index.</summary>
    internal double Encode(object value) => value switch
    {
        bool on => Encode(on),
        string word => Encode(word),
        double or float or int or long or decimal => Encode(Convert.ToDouble(value, CultureInfo.InvariantCulture)),
        _ => throw Refusal(value),
    };

    internal double Encode(double number) =>
        (Kind == ControlKind.Number || (Kind == ControlKind.WholeNumber && double.IsInteger(number)))
        && number >= Minimum && number <= Maximum
            ? number
            : throw Refusal(number);

    internal double Encode(bool on) => Kind == ControlKind.Switch ? (on ? 1 : 0) : throw Refusal(on);

    internal double Encode(string word) =>
        Choices.IndexOf(word, 0, StringComparer.OrdinalIgnoreCase) is >= 0 and var index ? index : throw Refusal(word);

    private InputException Refusal(object value)
    {
        string allowed = Kind switch
        {
            ControlKind.Number => FormattableString.Invariant($"a number from {Minimum} to {Maximum}"),
            ControlKind.WholeNumber => FormattableString.Invariant($"a whole number from {Minimum} to {Maximum}"),
            ControlKind.Switch => "true or false",
            _ => $"one of {string.Join(", ", Choices)}",
        };
        return new InputException(FormattableString.Invariant($"{Name} cannot be '{value}'. Give {allowed}."));
    }
}
