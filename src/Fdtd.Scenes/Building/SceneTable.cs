using System.Diagnostics.CodeAnalysis;

namespace Fdtd.Scenes.Building;

/// <summary>A table of a scene file, with a property for each key: <c>slow_rpm</c> is <c>SlowRpm</c>.</summary>
[DynamicallyAccessedMembers(
    DynamicallyAccessedMemberTypes.PublicProperties | DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)]
public abstract class SceneTable
{
    private protected SceneTable()
    {
    }
}
