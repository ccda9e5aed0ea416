#include "attributes.h"

#include <algorithm>
#include <ns3/enum.h>
#include <ns3/string.h>
#include <ns3/type-id.h>
#include <sstream>

using namespace ns3;

namespace orrery {

using Names = std::vector<std::string>;

static std::string without_namespace(const std::string &name) {
    const std::string prefix = "ns3::";
    return name.rfind(prefix, 0) == 0 ? name.substr(prefix.size()) : name;
}

static void reject_name(orr_setting_t *setting, const char *what, const std::string &name,
                        const Names &known) {
    std::vector<const char *> texts(known.size() + 1);
    for (size_t i = 0; i < known.size(); i++)
        texts[i] = known[i].c_str();
    orr_reject_name(setting, what, name.c_str(), texts.data());
}

/* The type and its ancestors. */
static std::vector<TypeId> lineage(const TypeId &type) {
    std::vector<TypeId> types = {type};
    while (types.back().HasParent() && types.back().GetParent().GetUid() != 0)
        types.push_back(types.back().GetParent());
    return types;
}

static bool can_be_set(const TypeId::AttributeInformation &information) {
    return (information.flags & TypeId::ATTR_CONSTRUCT) != 0 &&
           information.supportLevel != TypeId::OBSOLETE && information.accessor->HasSetter();
}

static void list_attributes(const TypeId &type, const std::string &prefix, Names &names) {
    for (size_t i = 0; i < type.GetAttributeN(); i++)
        if (can_be_set(type.GetAttribute(i)))
            names.push_back(prefix + "::" + type.GetAttribute(i).name);
}

/* With no known type to go by, suggests from all of ns-3: by the attribute's name if that is
 * right. */
static void reject_type(orr_setting_t *setting, const std::string &name) {
    Names all;
    Names namesakes;
    bool qualified = without_namespace(orr_key(setting)) != orr_key(setting);
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); i++) {
        TypeId type = TypeId::GetRegistered(i);
        list_attributes(type, qualified ? type.GetName() : without_namespace(type.GetName()), all);
    }
    for (const std::string &known : all)
        if (known.substr(known.rfind(':') + 1) == name)
            namesakes.push_back(known);
    reject_name(setting, "attribute", orr_key(setting), namesakes.empty() ? all : namesakes);
}

static bool is_valid_choice(const Attribute &attribute, const AttributeChecker &checker) {
    if (!dynamic_cast<const EnumChecker *>(&checker))
        return true;
    Names choices;
    std::istringstream text(checker.GetUnderlyingTypeInformation());
    for (std::string choice; std::getline(text, choice, '|');)
        choices.push_back(choice);
    if (std::find(choices.begin(), choices.end(), attribute.value) != choices.end())
        return true;
    reject_name(attribute.setting, "value", attribute.value, choices);
    return false;
}

bool resolve_attribute(Attribute &attribute) {
    std::string key = orr_key(attribute.setting);
    size_t separator = key.rfind("::");
    std::string type_name = separator == std::string::npos ? "" : key.substr(0, separator);
    attribute.name = separator == std::string::npos ? key : key.substr(separator + 2);
    attribute.value = orr_as_text(attribute.setting, "");
    TypeId named;
    if (!TypeId::LookupByNameFailSafe("ns3::" + without_namespace(type_name), &named)) {
        reject_type(attribute.setting, attribute.name);
        return false;
    }
    Names known;
    for (const TypeId &type : lineage(named)) {
        for (size_t i = 0; i < type.GetAttributeN(); i++) {
            TypeId::AttributeInformation information = type.GetAttribute(i);
            if (information.name != attribute.name)
                continue;
            if (!can_be_set(information)) {
                orr_reject(attribute.setting, "ns-3 does not let %s be set", key.c_str());
                return false;
            }
            attribute.type = type.GetName();
            return is_valid_choice(attribute, *information.checker);
        }
        list_attributes(type, type_name, known);
    }
    reject_name(attribute.setting, "attribute", key, known);
    return false;
}

std::string resolve_model(orr_setting_t *setting, const std::string &suffix, const char *what) {
    std::string wanted = without_namespace(orr_as_text(setting, ""));
    Names known;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); i++) {
        TypeId type = TypeId::GetRegistered(i);
        std::string name = without_namespace(type.GetName());
        size_t stem_size = name.size() - suffix.size();
        /* Those for spectra only share the suffix. */
        if (name.size() <= suffix.size() || name.substr(stem_size) != suffix ||
            !type.HasConstructor() || name.find("Spectrum") != std::string::npos)
            continue;
        known.push_back(name.substr(0, stem_size));
        if (wanted == name || wanted == known.back())
            return type.GetName();
    }
    reject_name(setting, what, wanted, known);
    return "";
}

/* Like ns-3 itself, this gives up on a bad value by ending the process. */
static std::function<void()> set_default(const Attribute &attribute) {
    TypeId type = TypeId::LookupByName(attribute.type);
    size_t index = 0;
    while (type.GetAttribute(index).name != attribute.name)
        index++;
    TypeId::AttributeInformation before = type.GetAttribute(index);
    StringValue text(attribute.value);
    Ptr<const AttributeValue> value = before.checker->CreateValidValue(text);
    if (!value)
        NS_FATAL_ERROR("it takes " << (before.checker->HasUnderlyingTypeInformation()
                                           ? before.checker->GetUnderlyingTypeInformation()
                                           : before.checker->GetValueTypeName()));
    /* Text makes a new object for each owner, where a pointer would be shared by all. */
    if (before.checker->GetValueTypeName() == "ns3::PointerValue")
        value = text.Copy();
    type.SetAttributeInitialValue(index, value);
    return [type, index, before]() mutable {
        type.SetAttributeInitialValue(index, before.initialValue);
    };
}

Defaults::Defaults(const Plan &plan, const orr_setting_t *scope) {
    for (const Attribute &attribute : plan.attributes)
        if (attribute.scope == scope)
            undoings.push_back(set_default(attribute));
}

Defaults::~Defaults() {
    for (auto undo = undoings.rbegin(); undo != undoings.rend(); ++undo)
        (*undo)();
}

} // namespace orrery
