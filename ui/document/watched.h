#pragma once

#include <QObject>

namespace depthlens::ui {

class Notifier : public QObject {
    Q_OBJECT

signals:
    void changed();
};

/// A value that several widgets share, and that tells them when it changes.
template <class T>
class Watched {
public:
    Watched() = default;
    explicit Watched(T initial) : value_(std::move(initial)) {}

    const T& operator*() const { return value_; }
    const T* operator->() const { return &value_; }

    void set(T value) {
        if (value == value_) return;
        value_ = std::move(value);
        emit notifier_.changed();
    }

    /// Changes a part of the value.
    template <class Change>
    void edit(Change change) {
        T value = value_;
        change(value);
        set(std::move(value));
    }

    /// Calls `react` after each change, for as long as `owner` lives.
    template <class React>
    void watch(const QObject* owner, React react) const {
        QObject::connect(&notifier_, &Notifier::changed, owner, react);
    }

    /// The same, and once now.
    template <class React>
    void follow(const QObject* owner, React react) const {
        watch(owner, react);
        react();
    }

private:
    T value_{};
    Notifier notifier_;
};

/// Calls `react` after a change of any of the values.
template <class React, class... Values>
void watch_all(const QObject* owner, const React& react, const Values&... values) {
    (values.watch(owner, react), ...);
}

}  // namespace depthlens::ui
