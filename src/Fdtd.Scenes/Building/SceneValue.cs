namespace Fdtd.Scenes.Building;

/// <summary>The value of a key that takes several types. Assign a number, a word or a Boolean to it.</summary>
public sealed class SceneValue
{
    internal SceneValue(object value) => Value = value;

    /// <summary>A double, a string or a bool.</summary>
    public object Value { get; }

    /// <summary>A number.</summary>
    public static implicit operator SceneValue(double number) => new(number);

    /// <summary>A word or a name.</summary>
    public static implicit operator SceneValue(string word) =>
        new(word ?? throw new ArgumentNullException(nameof(word)));

    /// <summary>A switch.</summary>
    public static implicit operator SceneValue(bool flag) => new(flag);
}
